// Writes a region as the body of one JavaScript function. Three rules keep the host's optimiser content:
//  - An exit only assigns constants. The host discards optimised code when a path that never ran does more.
//  - Counts are summed while writing, and added to the running totals only where paths meet.
//  - A call is a call of the host's, whose return the processor can predict.

import type { Plan } from './code-page.ts';
import type { Node } from './flow-graph.ts';
import { call, entryAtPc, epilogue, pageIsGone, prologue } from './linkage.ts';
import { loopAt, type Loop } from './loops.ts';
import { operate } from './operations.ts';
import { exit, Path } from './path.ts';
import { CONDITIONS, local } from './templates.ts';

export const emitRegion = (plan: Plan): string => new Emitter(plan).body();

class Emitter {
  private readonly lines: string[] = [];
  /** For each label, what holds on every path to it. */
  private readonly pathAt = new Map<Node, Path>();
  private readonly exits = new Set<number>();
  private loop: Loop | undefined = undefined;

  constructor(private readonly plan: Plan) {}

  body(): string {
    const { lines, plan } = this;
    const { outermost, entries } = plan.region;
    lines.push(
      prologue(plan),
      `var entry = ${entries.length === 1 ? 1 : entryAtPc(plan.region)};`,
      'dispatch: for (;;) {',
    );
    this.open(outermost);
    const cases = outermost
      .filter((node) => node.isEntry)
      .map((node) => `case ${this.numberOf(node)}: break to${node.rank};`);
    lines.push(`switch (entry) { ${cases.join(' ')} }`, 'break dispatch;');
    this.close(outermost);
    lines.push('}', epilogue(plan, this.exits));
    return lines.join('\n');
  }

  /** From 1, as the host makes a jump table only of a switch on neighbouring numbers. */
  private numberOf(entry: Node): number {
    return this.plan.region.entries.indexOf(entry.step.pc) + 1;
  }

  /** From here until they are closed, `break toN` goes to the one of rank N. */
  private open(labelled: readonly Node[]): void {
    for (let at = labelled.length - 1; at >= 0; at--) this.lines.push(`to${labelled[at].rank}: {`);
  }

  private close(labelled: readonly Node[]): void {
    for (let at = 0; at < labelled.length; at++) {
      const node = labelled[at];
      this.lines.push('}');
      if (node.isEntry) this.entry(node);
      else this.node(node, this.pathAt.get(node)!);
    }
  }

  private entry(node: Node): void {
    const path = new Path(this.lines);
    this.loop = loopAt(node, this.plan.region);
    if (this.loop !== undefined) {
      path.write('outer: for (;;) {');
      path.load(this.loop.registers);
      path.write('inner: for (;;) {');
    }
    // One instruction is kept in hand, as a miss may serve the next fetch ahead of time.
    path.write(`if (budget <= ${node.reach}) { ${exit(node, node.step.pc, 0)} }`);
    this.node(node, path);
    if (this.loop !== undefined) path.write('} }');
    this.loop = undefined;
  }

  private node(node: Node, path: Path): void {
    const { kind, op, rs1, rs2, isCall, next, target } = node.step;
    this.open(node.labelled);
    operate(node, path, this.plan);
    if (kind === 'branch') {
      path.save();
      path.write(`if (${CONDITIONS[op](local(rs1), local(rs2))}) {`);
      this.goTo(node, target, path.fork());
      path.write('}');
      this.goTo(node, next, path);
    } else if (isCall) {
      if (call(node, path, this.plan)) this.goTo(node, next, new Path(this.lines));
    } else if (kind === 'jalr') {
      this.jumpIndirectly(node, path);
    } else {
      this.goTo(node, kind === 'jal' ? target : next, path);
    }
    this.close(node.labelled);
  }

  /** Unless it has been seen to land in the region it leaves at once, which spares the host a loop to optimise. */
  private jumpIndirectly(node: Node, path: Path): void {
    const { region } = this.plan;
    const { page, pc } = node.step;
    const targets = page.profile.targetsOf(pc);
    const afar = targets.filter(({ to }) => !page.contains(to) || !region.entries.includes(to));
    afar.forEach(({ to }) => this.exits.add(to));
    path.save();
    if (afar.length < targets.length) {
      path.count();
      path.write(`if (pc >> 12 === ${page.base >> 12} && (entry = ${entryAtPc(region)}) !== 0) continue dispatch;`);
    }
    path.write(exit(node, 'pc', path.uncounted));
  }

  private goTo(from: Node, pc: number, path: Path): void {
    const to = this.plan.region.byAddress.get(pc);
    if (to !== undefined && to.step.page !== from.step.page) {
      path.save();
      path.write(`if (${pageIsGone(to.step.page)}) { ${exit(from, pc, path.uncounted)} }`);
    }
    if (to !== undefined && !to.hasLabel) return this.node(to, path);
    path.save();
    if (to === undefined) {
      this.exits.add(pc);
      return path.write(exit(from, pc, path.uncounted));
    }
    path.count();
    if (to === this.loop?.head) {
      path.load(this.loop.tails.includes(from) ? this.loop.registers : 0);
      path.write(this.loop.tails.includes(from) ? 'continue inner;' : 'continue outer;');
    } else if (to.rank > from.rank) {
      this.pathAt.set(to, path.meet(this.pathAt.get(to)));
      path.write(`break to${to.rank};`);
    } else {
      path.write(`entry = ${this.numberOf(to)}; continue dispatch;`);
    }
  }
}
