export class AuditFinding extends Error {
  event = 0;
}
export class Auditor {
  constructor(_: unknown) {}
  checkStop(_: unknown): void {}
  checkEnd(_: unknown): void {}
}
