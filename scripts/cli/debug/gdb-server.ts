// Answers GDB's remote protocol. GDB sees one process at a time: whichever is running where the run has stopped.

import { FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../../../machine/encoding/registers.ts';
import { FLOAT_WORDS } from '../../../machine/hardware.ts';
import { messageOf } from '../../common/user-error.ts';
import { PC, toFloatRegister, toMemory, toRegister } from '../../debugger/assignment.ts';
import type { Change } from '../../debugger/changes.ts';
import { change } from '../../debugger/commands/changing.ts';
import { atInstruction } from '../../debugger/moment.ts';
import type { Moves, Stop } from '../../debugger/move.ts';
import { type Destination, Session } from '../../debugger/session.ts';
import type { Timeline } from '../../debugger/timeline.ts';
import { GdbPoints } from './gdb-points.ts';

export interface GdbLink {
  /** Blocks until a packet comes, and gives its payload. Undefined once GDB has gone. */
  receive(): string | undefined;
  send(payload: string): void;
}

const MAX_READ = 2048;
/** GDB has numbers of its own, which differ from Linux's for these. */
const GDB_SIGNALS: Record<number, number> = { 7: 10, 10: 30, 12: 31 };
const REFUSED = 'E01';
const FEATURES = `PacketSize=${(2 * MAX_READ).toString(16)};qXfer:features:read+;ReverseStep+;ReverseContinue+`;
const REGISTERS = [...REGISTER_NAMES, 'pc'].map(
  (name) => `<reg name="${name}" bitsize="32"${{ pc: ' type="code_ptr"', sp: ' type="data_ptr"' }[name] ?? ''}/>`,
);
const FLOAT_REGISTERS = FLOAT_REGISTER_NAMES.map((name) => `<reg name="${name}" bitsize="64" type="ieee_double"/>`);
const TARGET =
  '<?xml version="1.0"?><target><architecture>riscv:rv32</architecture>' +
  `<feature name="org.gnu.gdb.riscv.cpu">${REGISTERS.join('')}</feature>` +
  `<feature name="org.gnu.gdb.riscv.fpu">${FLOAT_REGISTERS.join('')}<reg name="fcsr" bitsize="32"/></feature></target>`;
const FCSR = REGISTERS.length + FLOAT_REGISTERS.length;

const hexOf = (bytes: Uint8Array | string): string => Buffer.from(bytes).toString('hex');
const signalInHex = (signal: number): string => hexOf(Uint8Array.of(GDB_SIGNALS[signal] ?? signal));
const wordsInHex = (words: ArrayLike<number>): string => hexOf(new Uint8Array(Uint32Array.from(words).buffer));

class GdbServer {
  private readonly points: GdbPoints;

  constructor(private readonly session: Session) {
    this.points = new GdbPoints(session.target, session.points);
  }

  *answer(packet: string): Moves<string> {
    const { target, travel } = this.session;
    const [first, second] = packet
      .slice(1)
      .split(',')
      .map((field) => parseInt(field, 16));
    // Each as its words, in the order of the target's description.
    const registers = (): number[][] => {
      const [{ registers, pc }, floats] = [target.registersOf(target.process()), target.floatsOf(target.process())];
      const pairs = Array.from({ length: (FLOAT_WORDS + 1) / 2 }, (_, index) => [
        ...floats.slice(2 * index, 2 * index + 2),
      ]);
      return [...[...registers, pc].map((word) => [word]), ...pairs];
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
        return wordsInHex(registers().flat());
      case 'p':
        return first <= FCSR ? wordsInHex(registers()[first]) : REFUSED;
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
        return this.points.answer(packet) ?? REFUSED;
      case 'P':
      case 'M':
        return yield* this.write(packet);
      case 'G':
        return REFUSED;
      case 'D':
      case 'H':
      case 'T':
        return 'OK';
      default:
        return '';
    }
  }

  /** A register, as `Pn=BYTES`, or memory, as `Maddress,length:BYTES`. */
  private *write(packet: string): Moves<string> {
    const { session } = this;
    const [, place, digits] = /^.([\da-f]{1,8})(?:=|,[\da-f]+:)((?:[\da-f]{2})+)$/i.exec(packet) ?? [];
    if (place === undefined) return REFUSED;
    const [number, bytes] = [parseInt(place, 16), Buffer.from(digits, 'hex')];
    let attempt: Change['attempt'];
    if (packet[0] === 'M') attempt = toMemory(session.target, number, bytes);
    else if (number <= PC && bytes.length === 4) attempt = toRegister(number, bytes.readUInt32LE());
    else if (number > PC && number < FCSR && bytes.length === 8) attempt = toFloatRegister(number - PC - 1, bytes);
    else return REFUSED;
    // Text sent now would be taken for the reply.
    const quiet = Object.create(session, { print: { value: () => {} } });
    const stop = yield* change(quiet, { description: `GDB's packet ${packet}`, attempt }, session.target.process().pid);
    return stop.kind === 'arrived' ? 'OK' : REFUSED;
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

  private stopReply({ kind, message, result, signal, points }: Stop): string {
    const killedBy = result?.stats.processes[0]?.signal;
    if (killedBy) return `X${signalInHex(killedBy)}`;
    if (result) return `W${hexOf(Uint8Array.of(result.status))}`;
    if (signal) return `T${signalInHex(signal)}`;
    if (kind === 'broken' || kind === 'ended') this.session.print(message);
    if (this.session.timeline.now.events === 0) return 'T05replaylog:begin;';
    if (kind === 'interrupted') return 'S02';
    const watched = this.points.addressWatchedBy(points);
    return watched === undefined ? 'T05' : `T05watch:${watched};`;
  }
}

export function* gdbScript(timeline: Timeline, link: GdbLink, destination?: Destination): Moves {
  const session = new Session(timeline, () => {});
  const server = new GdbServer(session);
  // GDB wants a process from the first, so it never sees the time before the first instruction.
  const toFirstInstruction = (): Moves<Stop> => session.travel.replayTo(atInstruction(0));
  yield* session.open(destination);
  if (!destination) yield* toFirstInstruction();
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
