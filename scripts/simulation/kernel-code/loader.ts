// Links and runs compiled modules by the rules for ES modules: imports are hoisted and live, and may form cycles.
// The sandbox, `--kernel`, policy files and the web page all use this loader, each with a host of its own.

import { NAMES } from './names.ts';

/** What a module's `import` and `export` statements said. */
export interface Linkage {
  /** In order. A request whose imports the code never uses has their names. */
  readonly requests: readonly (readonly [specifier: string, unusedNames: readonly string[] | null])[];
  /** A null name stands for the whole namespace. */
  readonly imports: readonly (readonly [variable: string, from: readonly [specifier: string, name: string | null]])[];
  readonly exports: readonly (readonly [name: string, variable: string])[];
  /** The specifiers of `export * from`. */
  readonly stars: readonly string[];
  /** The exported variables that are no constants. */
  readonly changing: readonly string[];
  /** Whether the module exports by way of `module.exports`. */
  readonly isCommonJs: boolean;
  read(variable: string): unknown;
}

/** The generator stops once before the module's first statement, when only its functions exist. */
export type Factory = (...args: unknown[]) => () => Generator<[Linkage | undefined, (imports: object) => void]>;

export interface ModuleHost {
  /** The path of the compiled module that `from` means by `specifier`, if there is one. */
  resolve(from: string, specifier: string): string | undefined;
  factoryOf(path: string): Factory;
  /** Serves any other import, or throws. */
  importOther(from: string, specifier: string): object;
  /** The value of `import.meta`. */
  metaOf?(path: string): { url: string; filename: string; dirname: string };
}

/** What metered and instrumented code calls. */
export type Helpers = { readonly [Name in 'step' | 'items' | 'hooks']?: unknown };
export type Exports = Record<string, unknown>;

const { step, items, hooks, runtime, imports, linkage } = NAMES;
const PARAMETERS = ['module', 'exports', 'require', '__filename', '__dirname', step, items, hooks, runtime, linkage];

/** The text that a host evaluates to get a module's factory. A module's own variables hide the outer function's. */
export const factoryText = (code: string): string =>
  `(function (${PARAMETERS}) { 'use strict'; let ${imports}; return function* () { ` +
  `yield [${linkage}?.(), (values) => { ${imports} = values }]; ${code}\n} })`;

/** For packages, and for the probes in released lab folders, which were compiled to CommonJS. */
const COMMON_JS: Linkage = {
  requests: [],
  imports: [],
  exports: [],
  stars: [],
  changing: [],
  isCommonJs: true,
  read() {},
};

interface Module {
  readonly path: string;
  readonly linkage: Linkage;
  readonly commonJs: { exports: Exports };
  readonly requested: Map<string, Module>;
  readonly run: () => void;
  state: 'linked' | 'running' | 'done';
  namespace?: Exports;
}

/** An exported variable. A constant's value can be copied, which makes its use quicker. */
interface Binding {
  readonly get: () => unknown;
  readonly isConstant: boolean;
}

/** A name that nothing exports is a type error, and a type error must not stop a test. */
const MISSING: Binding = { get: () => undefined, isConstant: true };

function objectOf(bindings: readonly (readonly [string, Binding])[], object: object = {}): Exports {
  for (const [name, { get, isConstant }] of bindings)
    Object.defineProperty(object, name, isConstant ? { value: get(), enumerable: true } : { get, enumerable: true });
  return object as Exports;
}

/** Gives an object its own copy of a method that it inherits from a frozen prototype, so that it can be replaced. */
function overridable(object: Exports, key: string): Exports {
  for (let owner = object; Object(owner) === owner; owner = Object.getPrototypeOf(owner)) {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    if (property?.writable === false && owner !== object)
      Reflect.defineProperty(object, key, { ...property, writable: true, enumerable: true, configurable: true });
    if (property) break;
  }
  return object;
}

/** Each loader has its own copy of every module, so that no run leaves anything to the next. */
export class ModuleLoader {
  private readonly modules = new Map<string, Module>();
  private readonly postponed: Module[] = [];

  constructor(
    private readonly host: ModuleHost,
    private readonly helpers: Helpers,
  ) {}

  /** Runs the module that `from` means by `specifier`, if it has not run yet, and returns its exports. */
  require(from: string, specifier: string): Exports {
    const module = this.load(from, specifier);
    return module.linkage.isCommonJs ? module.commonJs.exports : this.namespaceOf(module);
  }

  private load(from: string, specifier: string): Module {
    const module = this.link(from, specifier);
    this.evaluate(module);
    while (this.postponed.length > 0) this.evaluate(this.postponed.shift()!);
    return module;
  }

  private link(from: string, specifier: string): Module {
    const path = this.host.resolve(from, specifier);
    const known = path !== undefined && this.modules.get(path);
    if (known) return known;
    const commonJs = { exports: {} };
    const common = { path: path ?? specifier, commonJs, requested: new Map(), state: 'linked' as const };
    if (path === undefined)
      return { ...common, linkage: COMMON_JS, run: () => (commonJs.exports = this.host.importOther(from, specifier)) };

    const runtime = this.runtimeOf(path);
    const { step, items, hooks } = this.helpers;
    const ofCommonJs = [commonJs, commonJs.exports, runtime.require, runtime.meta.filename, runtime.meta.dirname];
    const body = this.host.factoryOf(path)(...ofCommonJs, step, items, hooks, runtime)();
    const [linkage = COMMON_JS, setImports] = body.next().value as [Linkage | undefined, (imports: object) => void];
    const run = (): void => {
      setImports(objectOf(linkage.imports.map(([variable, origin]) => [variable, this.imported(module, ...origin)])));
      body.next();
    };
    const module: Module = { ...common, linkage, run };
    this.modules.set(path, module);
    // In a cycle, another module may call one of this module's functions before this module has run.
    setImports(new Proxy({}, { get: (_, variable: string) => this.variableOf(module, variable)?.get() }));
    for (const [next, unusedNames] of linkage.requests) {
      const isLeftOut = unusedNames && this.host.resolve(path, next) === undefined;
      if (!isLeftOut && !module.requested.has(next)) module.requested.set(next, this.link(path, next));
    }
    return module;
  }

  /** What a module's rewritten code calls. The student's own code has no name for this object. */
  private runtimeOf(path: string) {
    const require = Object.freeze((specifier: unknown) => this.require(path, `${specifier}`));
    const load = (specifier: unknown): Promise<Exports> =>
      Promise.resolve().then(() => this.namespaceOf(this.load(path, `${specifier}`)));
    const templates: Record<number, readonly unknown[]> = {};
    const template = (place: number, cooked: (string | null)[], raw: string[]): readonly unknown[] => {
      const strings = cooked.map((each) => each ?? undefined);
      return (templates[place] ??= Object.freeze(Object.defineProperty(strings, 'raw', { value: Object.freeze(raw) })));
    };
    return {
      require,
      load,
      template,
      overridable,
      RegExp,
      defineProperty: Object.defineProperty,
      meta: { ...this.host.metaOf?.(path) },
    };
  }

  private evaluate(module: Module): void {
    if (module.state !== 'linked') return;
    module.state = 'running';
    for (const [specifier, unusedNames] of module.linkage.requests) {
      const other = module.requested.get(specifier);
      // An unused import of types alone lacks the word `type`, and is treated as if it had that word.
      if (!other || (unusedNames?.length && !unusedNames.some((name) => this.exported(other, name)))) continue;
      // A probe enters the kernel at any file. An unused import must not then run a cycle in an order that fails.
      if (unusedNames && this.waitsForRunning(other)) this.postponed.push(other);
      else this.evaluate(other);
    }
    module.run();
    module.state = 'done';
  }

  private waitsForRunning(module: Module): boolean {
    const reached = new Set([module]);
    for (const each of reached) if (each.state === 'linked') each.requested.forEach((next) => reached.add(next));
    return [...reached].some(({ state }) => state === 'running');
  }

  private imported(module: Module, specifier: string, name: string | null, seen?: Set<string>): Binding {
    const other = module.requested.get(specifier)!;
    if (name !== null) return this.exported(other, name, seen) ?? MISSING;
    return { get: () => this.namespaceOf(other), isConstant: other.state === 'done' && other !== module };
  }

  private variableOf(module: Module, variable: string, seen?: Set<string>): Binding {
    const { imports, changing, read } = module.linkage;
    const origin = imports.find(([each]) => each === variable)?.[1];
    if (origin) return this.imported(module, ...origin, seen);
    return { get: () => read(variable), isConstant: module.state === 'done' && !changing.includes(variable) };
  }

  /** `seen` ends a cycle of re-exports. */
  private exported(module: Module, name: string, seen: Set<string> = new Set()): Binding | undefined {
    const { linkage, commonJs } = module;
    if (linkage.isCommonJs) {
      const isWhole = (): boolean => name === 'default' && !commonJs.exports.__esModule;
      return { get: () => (isWhole() ? commonJs.exports : commonJs.exports[name]), isConstant: false };
    }
    if (seen.size === seen.add(`${module.path} ${name}`).size) return undefined;
    const variable = linkage.exports.find(([each]) => each === name)?.[1];
    if (variable !== undefined) return this.variableOf(module, variable, seen);
    for (const specifier of name === 'default' ? [] : linkage.stars) {
      const other = module.requested.get(specifier)!;
      const binding = (!other.linkage.isCommonJs || name in other.commonJs.exports) && this.exported(other, name, seen);
      if (binding) return binding;
    }
    return undefined;
  }

  private namespaceOf(module: Module): Exports {
    if (module.namespace) return module.namespace;
    const sources = new Set([module]);
    for (const each of sources) for (const star of each.linkage.stars) sources.add(each.requested.get(star)!);
    const names = [...sources].flatMap(({ linkage, commonJs }) =>
      linkage.isCommonJs ? ['default', ...Object.keys(commonJs.exports)] : linkage.exports.map(([name]) => name),
    );
    // It is known before it is filled, as it may hold itself.
    const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
    module.namespace = namespace;
    const bindings = [...new Set(names)].sort().flatMap((name) => {
      const binding = this.exported(module, name);
      return binding ? [[name, binding] as const] : [];
    });
    objectOf(bindings, namespace);
    if (!('__esModule' in namespace)) Object.defineProperty(namespace, '__esModule', { value: true });
    return Object.freeze(namespace);
  }
}
