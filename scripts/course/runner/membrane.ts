// Stands between the host and an untrusted kernel. Only copies of plain data cross it, in either direction.

import type { KernelEvent } from '../../../kernel/events.ts';
import { type Context, FLOAT_WORDS, type Hardware, PAGE_SIZE } from '../../../machine/hardware.ts';
import { lengthOf } from '../../../machine/machine-check.ts';
import type { HostedKernel, KernelClass } from '../../simulation/plan.ts';
import type { Meter } from './meter.ts';

const MAX_DEPTH = 8;
const MAX_ITEMS = 1 << 20;
const MAX_TEXT = 4096;

/** Unlike `instanceof`, no object can make it lie. */
const kindOfTypedArray = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Uint8Array.prototype),
  Symbol.toStringTag,
)!.get!;

function plain<T>(value: T, depth?: number): T;
function plain(value: unknown, depth: number = 0): unknown {
  if (typeof value === 'string') return value.slice(0, MAX_TEXT);
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return value;
  if (typeof value !== 'object') return undefined;
  if (depth > MAX_DEPTH) throw new RangeError('the kernel handed over data that is nested too deeply');
  if (Array.isArray(value)) {
    const length = Math.min(value.length, MAX_ITEMS);
    const items: unknown[] = [];
    for (let index = 0; index < length; index++) items.push(plain(value[index], depth + 1));
    return items;
  }
  if (kindOfTypedArray.call(value) === 'Uint8Array') return new Uint8Array(value as Uint8Array);
  if (value instanceof Map) return new Map(plain([...value], depth + 1));
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    if (!(key in Object.prototype)) copy[key] = plain((value as Record<string, unknown>)[key], depth + 1);
  }
  return copy;
}

const copyInto = Uint8Array.prototype.set;

/** The machine checks numbers itself. Here it is kept from ever touching an object of the kernel's. */
function withOwnObjects(hardware: Hardware, meter: Meter): Hardware {
  const { cpu, memory, mmu, disk, console } = hardware;
  // The auditor tells processes apart by their contexts, so each has a twin of its own.
  const twins = new WeakMap<Context, Context>();
  const filling = <Result>(into: Uint8Array, fill: (bytes: Uint8Array) => Result): Result => {
    const bytes = new Uint8Array(Math.min(lengthOf(into, 'the buffer'), PAGE_SIZE + 1));
    const result = fill(bytes);
    if (result === undefined) copyInto.call(into, bytes);
    return result;
  };

  return {
    ...hardware,
    cpu: {
      ...cpu,
      run(context) {
        if (!twins.has(context)) twins.set(context, { registers: new Int32Array(32) } as Context);
        const own = twins.get(context)!;
        const { registers, pc, floats } = context;
        own.registers.set(registers);
        own.floats = floats && (own.floats ?? new Int32Array(FLOAT_WORDS));
        own.floats?.set(floats!);
        own.pc = plain(pc);
        const trap = cpu.run(own);
        copyInto.call(registers, own.registers);
        if (own.floats) context.floats = own.floats.slice();
        context.pc = own.pc;
        return trap;
      },
    },
    memory: {
      ...memory,
      read: (frame, offset, into) => filling(into, (bytes) => memory.read(frame, offset, bytes)),
      write: (frame, offset, bytes) => memory.write(frame, offset, plain(bytes)),
    },
    mmu: {
      ...mmu,
      readUser: (address, into) => filling(into, (bytes) => mmu.readUser(address, bytes)),
      writeUser: (address, bytes) => mmu.writeUser(address, plain(bytes)),
      watchReferences: (listener) =>
        mmu.watchReferences((frame, access) => {
          meter.referencesWatched++;
          listener(frame, access);
        }),
      countReferences: (listener) =>
        mmu.countReferences((frame, times) => {
          meter.referencesWatched += times;
          listener(frame, times);
        }),
    },
    disk: {
      ...disk,
      submit(request) {
        meter.noteDiskRequest();
        disk.submit(plain(request));
      },
    },
    console: { ...console, write: (stream, bytes) => console.write(stream, plain(bytes)) },
  };
}

/** The same shape, with every operation metered and every result copied. */
function guarded<Part extends object>(part: Part, meter: Meter): Part {
  const entries = Object.entries(part).map(([name, value]) => {
    if (typeof value === 'function') return [name, meter.guard(value, { copy: plain })];
    return [name, typeof value === 'object' ? guarded(value, meter) : value];
  });
  return Object.freeze(Object.fromEntries(entries));
}

/** All that it takes to tell who was killed, and why. */
const LIFE_EVENTS: readonly unknown[] = ['spawn', 'exec', 'exit'];

/** `load` gives the untrusted class. No verdict needs its events, so `inBrief` most of them are not even copied. */
export function confinedKernel(load: () => KernelClass, meter: Meter, inBrief: boolean): KernelClass {
  return class implements HostedKernel {
    readonly inspect: HostedKernel['inspect'];
    readonly preload: HostedKernel['preload'];
    readonly spawn: HostedKernel['spawn'];
    readonly step: HostedKernel['step'];
    readonly shutDown: HostedKernel['shutDown'];

    constructor(...[hardware, options, bootFiles, announce]: ConstructorParameters<KernelClass>) {
      const tell = meter.guard((event: KernelEvent) => announce(plain(event)), { isWork: false });
      const given: ConstructorParameters<KernelClass> = [
        guarded(withOwnObjects(hardware, meter), meter),
        plain(options),
        plain(bootFiles),
        Object.freeze((event: KernelEvent) => void ((!inBrief || LIFE_EVENTS.includes(event?.type)) && tell(event))),
      ];
      const kernel = meter.enter(() => new (load())(...given));
      const ask = <Result>(question: () => Result): Result => meter.enter(() => plain(question()));

      this.preload = (path, bytes) => ask(() => kernel.preload?.(path, plain(bytes)) ?? false);
      this.spawn = (path, args, nice) => ask(() => kernel.spawn(path, [...args], nice));
      this.step = () => ask(() => kernel.step());
      this.shutDown = () => ask(() => kernel.shutDown());
      this.inspect = new Proxy({} as HostedKernel['inspect'], {
        get:
          (_, name) =>
          (...args: unknown[]) =>
            ask(() => Reflect.apply(Reflect.get(kernel.inspect, name), kernel.inspect, plain(args))),
      });
    }
  };
}
