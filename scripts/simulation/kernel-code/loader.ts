// Links and runs compiled modules by the rules for ES modules: imports are hoisted and live, and may form cycles.
// The sandbox, `--kernel`, policy files and the web page all use this loader, each with a host of its own.

import { NAMES } from './names.ts';

/** What a module's `import` and `export` statements said. */
export interface Linkage {
  /** In order. A request whose imports the code never uses has their names. */
  readonly requests: readonly (readonly [specifier: string, unusedNames: readonly string[] | null])[];
  /** By variable. A null name stands for the whole namespace. */
  readonly imports: ReadonlyMap<string, readonly [specifier: string, name: string | null]>;
  /** The variable for each exported name. */
  readonly exports: ReadonlyMap<string, string>;
  /** The specifiers of `export * from`. */
  readonly stars: readonly string[];
  /** The exported variables that are no constants. */
  readonly changing: readonly string[];
  /** Whether the module exports by way of `module.exports`. */
  readonly isCommonJs: boolean;
}

type Read = (variable: string) => unknown;
/** A module yields this before its first statement, when only its functions exist. Its linkage is in JSON. */
type Start = [setImports: (imports: object) => void, linkage?: string, read?: Read];
export type Factory = (...args: unknown[]) => () => Generator<Start>;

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
  `yield [(values) => { ${imports} = values }, ...${linkage}?.() ?? []]; ${code}\n} })`;

/** For packages, and for the probes in released lab folders, which were compiled to CommonJS. */
const COMMON_JS: Linkage = {
  requests: [],
  imports: new Map(),
  exports: new Map(),
  stars: [],
  changing: [],
  isCommonJs: true,
};

/** Every run loads the same modules again. */
const linkages = new WeakMap<Factory, Linkage>();

function linkageOf(factory: Factory, json: string): Linkage {
  if (!linkages.has(factory)) {
    const parsed = JSON.parse(json);
    linkages.set(factory, { ...parsed, imports: new Map(parsed.imports), exports: new Map(parsed.exports) });
  }
  return linkages.get(factory)!;
}

interface Module {
  readonly linkage: Linkage;
  readonly commonJs: { exports: Exports };
  readonly requested: Map<string, Module>;
  readonly read?: Read;
  readonly run: () => void;
  state: 'linked' | 'running' | 'done';
  namespace?: Exports;
}

/** An exported variable. A constant's value is copied, which makes its use quicker. */
type Binding = { readonly value: unknown; readonly enumerable: true } | { get(): unknown; readonly enumerable: true };

type Attempt = { readonly module: Module; readonly name: string };

const constant = (value: unknown): Binding => ({ value, enumerable: true });
const live = (get: () => unknown): Binding => ({ get, enumerable: true });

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
    const [commonJs, requested] = [{ exports: {} }, new Map()];
    if (path === undefined) {
      const run = (): void => void (commonJs.exports = this.host.importOther(from, specifier));
      return { linkage: COMMON_JS, commonJs, requested, run, state: 'linked' };
    }

    const [factory, runtime, { step, items, hooks }] = [this.host.factoryOf(path), this.runtimeOf(path), this.helpers];
    const { filename, dirname } = runtime.meta;
    const body = factory(commonJs, commonJs.exports, runtime.require, filename, dirname, step, items, hooks, runtime)();
    const [setImports, json, read] = body.next().value as Start;
    const linkage = json === undefined ? COMMON_JS : linkageOf(factory, json);
    const run = (): void => {
      const values = {};
      linkage.imports.forEach((_, variable) =>
        Object.defineProperty(values, variable, this.variableOf(module, variable)),
      );
      setImports(values);
      body.next();
    };
    const module: Module = { linkage, commonJs, requested, read, run, state: 'linked' };
    this.modules.set(path, module);
    // In a cycle, another module may call one of this module's functions before this module has run.
    const get = (_: object, variable: string): unknown => {
      const binding = this.variableOf(module, variable);
      return 'get' in binding ? binding.get() : binding.value;
    };
    setImports(new Proxy({}, { get }));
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

  private variableOf(module: Module, variable: string, tried?: Attempt[]): Binding {
    const origin = module.linkage.imports.get(variable);
    if (!origin) {
      const isConstant = module.state === 'done' && !module.linkage.changing.includes(variable);
      return isConstant ? constant(module.read!(variable)) : live(() => module.read!(variable));
    }
    const [other, name] = [module.requested.get(origin[0])!, origin[1]];
    // A name that nothing exports is a type error, and a type error must not stop a test.
    if (name !== null) return this.exported(other, name, tried) ?? constant(undefined);
    return other.state === 'done' ? constant(this.namespaceOf(other)) : live(() => this.namespaceOf(other));
  }

  /** `tried` ends a cycle of re-exports. */
  private exported(module: Module, name: string, tried: Attempt[] = []): Binding | undefined {
    const { linkage, commonJs } = module;
    if (linkage.isCommonJs)
      return live(() =>
        name === 'default' && !commonJs.exports.__esModule ? commonJs.exports : commonJs.exports[name],
      );
    if (tried.some((each) => each.module === module && each.name === name)) return undefined;
    tried.push({ module, name });
    const variable = linkage.exports.get(name);
    if (variable !== undefined) return this.variableOf(module, variable, tried);
    for (const specifier of name === 'default' ? [] : linkage.stars) {
      const other = module.requested.get(specifier)!;
      const binding =
        (!other.linkage.isCommonJs || name in other.commonJs.exports) && this.exported(other, name, tried);
      if (binding) return binding;
    }
    return undefined;
  }

  private namespaceOf(module: Module): Exports {
    if (module.namespace) return module.namespace;
    const sources = new Set([module]);
    for (const each of sources) for (const star of each.linkage.stars) sources.add(each.requested.get(star)!);
    const names = [...sources].flatMap(({ linkage, commonJs }) =>
      linkage.isCommonJs ? ['default', ...Object.keys(commonJs.exports)] : [...linkage.exports.keys()],
    );
    // It is known before it is filled, as it may hold itself.
    const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
    module.namespace = namespace;
    for (const name of [...new Set(names)].sort()) {
      const binding = this.exported(module, name);
      if (binding) Object.defineProperty(namespace, name, binding);
    }
    if (!('__esModule' in namespace)) Object.defineProperty(namespace, '__esModule', { value: true });
    return Object.freeze(namespace);
  }
}
