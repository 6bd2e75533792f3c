// Answers GDB's remote protocol. GDB sees one process at a time: whichever is running where the run has stopped.

import { REGISTER_NAMES } from '../../machine/encoding/registers.ts';
import { messageOf } from '../host/user-error.ts';
import { Session } from './session.ts';
import type { Moves, Stop } from './move.ts';
import type { Timeline } from './timeline.ts';

export interface GdbLink {
  /** Blocks until a packet comes, and gives its payload. Undefined once GDB has gone. */
  receive(): string | undefined;
  send(payload: string): void;
}

const MAX_READ = 2048;
const MAX_WATCHED = 4096;
/** GDB has numbers of its own, which differ from Linux's for these. */
const GDB_SIGNALS: Record<number, number> = { 7: 10, 10: 30, 12: 31 };
const REFUSED = 'E01';
const FEATURES = `PacketSize=${(2 * MAX_READ).toString(16)};qXfer:features:read+;ReverseStep+;ReverseContinue+`;
const REGISTERS = [...REGISTER_NAMES, 'pc'].map(
  (name) => `<reg name="${name}" bitsize="32"${{ pc: ' type="code_ptr"', sp: ' type="data_ptr"' }[name] ?? ''}/>`,
);
const TARGET =
  '<?xml version="1.0"?><target><architecture>riscv:rv32</architecture>' +
  `<feature name="org.gnu.gdb.riscv.cpu">${REGISTERS.join('')}</feature></target>`;

const hexOf = (bytes: Uint8Array | string): string => Buffer.from(bytes).toString('hex');
const signalInHex = (signal: number): string => hexOf(Uint8Array.of(GDB_SIGNALS[signal] ?? signal));
const wordsInHex = (words: readonly number[]): string => hexOf(new Uint8Array(Uint32Array.from(words).buffer));

class GdbServer {
  /** GDB's own points, by their packet, with our number for each. */
  private readonly inserted = new Map<string, number>();

  constructor(private readonly session: Session) {}

  *answer(packet: string): Moves<string> {
    const { target, travel } = this.session;
    const [first, second] = packet
      .slice(1)
      .split(',')
      .map((field) => parseInt(field, 16));
    const registers = (): number[] => {
      const { registers, pc } = target.registersOf(target.process());
      return [...registers, pc];
    };

    if (packet.startsWith('qSupported')) return FEATURES;
    if (packet.startsWith('qXfer:features:read:target.xml:')) {
      const [offset, length] = packet
        .split(':')[4]
        .split(',')
        .map((field) => parseInt(field, 16));
      return (offset + length < TARGET.length ? 'm' : 'l') + TARGET.slice(offset, offset + length);
    }
    if (packet.startsWith('qRcmd,'))
      return yield* this.monitor(Buffer.from(packet.slice('qRcmd,'.length), 'hex').toString());
    if (packet === 'bc') return this.stopReply(yield* travel.continueBack());
    if (packet === 'bs') return this.stopReply(yield* travel.instructionsBack(1));
    switch (packet[0]) {
      case '?':
        return 'S05';
      case 'g':
        return wordsInHex(registers());
      case 'p':
        return first <= REGISTER_NAMES.length ? wordsInHex([registers()[first]]) : REFUSED;
      case 'm': {
        const bytes =
          first >= 0 && second >= 0 ? target.memoryOf(target.process())(first, Math.min(second, MAX_READ)) : undefined;
        return bytes ? hexOf(bytes) : REFUSED;
      }
      case 'c':
      case 'C':
        return this.stopReply(yield* travel.forward());
      case 's':
      case 'S':
        return this.stopReply(yield* travel.instructions(1));
      case 'Z':
      case 'z':
        return this.point(packet);
      // A change could not be replayed.
      case 'G':
      case 'P':
      case 'M':
        return REFUSED;
      case 'D':
      case 'H':
      case 'T':
        return 'OK';
      default:
        return '';
    }
  }

  private point(packet: string): string {
    const { points, target } = this.session;
    const [, type, address, size] = /^.([012]),([\da-f]{1,8}),([\da-f]{1,8})$/i.exec(packet) ?? [];
    if (type === undefined) return '';
    if (type === '2' && parseInt(size, 16) > MAX_WATCHED) return REFUSED;
    const key = packet.slice(1);
    points.all.delete(this.inserted.get(key) ?? 0);
    if (packet[0] === 'z') return 'OK';
    const at = parseInt(address, 16);
    const point =
      type === '2'
        ? ({
            kind: 'Watchpoint',
            words: `watch:${address};`,
            only: { process: target.process().pid },
            address: at,
            size: parseInt(size, 16),
          } as const)
        : ({ kind: 'Breakpoint', words: address, only: {}, addressesIn: () => [at] } as const);
    this.inserted.set(key, points.add(point));
    return 'OK';
  }

  /** `monitor info frames` and the like. */
  private *monitor(line: string): Moves<string> {
    try {
      yield* this.session.perform(line);
    } catch (error) {
      this.session.print(messageOf(error));
    }
    return 'OK';
  }

  private stopReply({ kind, words, result, signal }: Stop): string {
    const killedBy = result?.stats.processes[0]?.signal;
    if (killedBy) return `X${signalInHex(killedBy)}`;
    if (result) return `W${hexOf(Uint8Array.of(result.status))}`;
    if (signal) return `T${signalInHex(signal)}`;
    if (kind === 'broken' || kind === 'ended') this.session.print(words);
    if (this.session.timeline.now.events === 0) return 'T05replaylog:begin;';
    return kind === 'interrupted' ? 'S02' : `T05${/watch:\w+;/.exec(words)?.[0] ?? ''}`;
  }
}

export function* gdbScript(timeline: Timeline, link: GdbLink, event?: number): Moves {
  const session = new Session(timeline, () => {});
  const server = new GdbServer(session);
  // GDB wants a process from the first, so it never sees the time before the first instruction.
  const toFirstInstruction = (): Moves<Stop> =>
    session.travel.replayTo({ instructions: 0, events: 0, inKernel: false });
  yield* session.open(event);
  if (!event) yield* toFirstInstruction();
  session.print = (text) => text.split('\n').forEach((line) => link.send(`O${hexOf(`${line}\n`)}`));

  for (let packet; (packet = link.receive()) !== undefined && packet !== 'k';) {
    let reply = REFUSED;
    try {
      reply = yield* server.answer(packet);
    } catch {
      // There is no process to ask about, or the packet is malformed.
    }
    if (timeline.now.events === 0) yield* toFirstInstruction();
    link.send(reply);
    if (packet[0] === 'D') return;
  }
}
