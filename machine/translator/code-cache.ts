// Keeps the pages of translated code, and binds each to the frame that holds it now.
// A write to translated bytes only undoes the binding; the next fetch looks for a page that matches the frame.

import { PAGE_SIZE } from '../hardware.ts';
import type { Memory } from '../memory.ts';
import { CodePage, NO_FRAME, type Translation } from './code-page.ts';
import { placeOf } from './profile.ts';
import { throughShortcut, type Shortcuts } from './shortcuts.ts';

// Beyond either of these everything is forgotten, and what is still hot is translated again.
const MOST_PAGES = 1024;
const MOST_INSTRUCTIONS = 60_000;
/** Different programs, or versions of one, at the same address. */
const MOST_VERSIONS = 16;

export class CodeCache {
  readonly byFrame: (CodePage | undefined)[];
  /** The most recently bound comes last. */
  private readonly versionsByBase = new Map<number, CodePage[]>();
  private pages = 0;
  /** By their numbers, since everything was last forgotten. */
  translations: Translation[] = [];
  private instructions = 0;

  constructor(
    private readonly memory: Memory,
    readonly shortcuts: Shortcuts,
  ) {
    this.byFrame = new Array<CodePage | undefined>(memory.frames).fill(undefined);
    memory.onCodeFrameWrite = (physical, length) => {
      if (this.isTranslated(physical, length)) this.unbind(this.byFrame[physical >>> 12]);
    };
  }

  /** The page that `pc` would be fetched from; undefined unless that fetch would hit in the TLB. */
  pageAt(pc: number): CodePage | undefined {
    const physical = throughShortcut(this.shortcuts.fetch, pc);
    if (physical < 0) return undefined;
    const page = this.byFrame[physical >> 12];
    return page !== undefined && page.contains(pc) ? page : this.bind(pc & -PAGE_SIZE, physical >> 12);
  }

  /** The same, but only if it is bound already. */
  knownPageAt(pc: number): CodePage | undefined {
    const physical = throughShortcut(this.shortcuts.fetch, pc);
    const page = physical < 0 ? undefined : this.byFrame[physical >> 12];
    return page?.contains(pc) ? page : undefined;
  }

  add(translation: Translation): void {
    this.translations.push(translation);
    this.instructions += translation.region.nodes.length;
    translation.region.nodes.forEach(({ step: { page, pc, length }, isEntry }) => {
      page.profile.arrivals[placeOf(pc)] = 0;
      page.use(pc);
      if (length === 4 && page.contains(pc + 2)) page.use(pc + 2);
      if (isEntry) page.entries[placeOf(pc)] = translation;
    });
    for (const page of translation.region.pages) page.updateStubs();
  }

  isTranslated(physical: number, length: number): boolean {
    return this.memory.holdsCode[physical >>> 12] !== 0 && this.byFrame[physical >>> 12]!.usesAny(physical, length);
  }

  /** Call it only where no page is in use. */
  trim(): void {
    if (this.pages > MOST_PAGES || this.instructions > MOST_INSTRUCTIONS) this.discardAll();
  }

  /** Gives up the translations that have the instruction at `pc`. */
  discardAt(pc: number): void {
    if (!this.versionsByBase.get(pc & -PAGE_SIZE)?.some((page) => page.usesAny(pc, 1))) return;
    for (const translation of this.translations) {
      const { byAddress, entries, pages } = translation.region;
      if (!byAddress.has(pc)) continue;
      for (const entry of entries) {
        const { page } = byAddress.get(entry)!.step;
        if (page.entries[placeOf(entry)] === translation) page.entries[placeOf(entry)] = undefined;
      }
      for (const page of pages) page.updateStubs();
    }
  }

  discardAll(): void {
    for (const versions of this.versionsByBase.values()) for (const page of versions) this.unbind(page);
    this.versionsByBase.clear();
    this.translations = [];
    this.pages = this.instructions = 0;
  }

  private bind(base: number, frame: number): CodePage {
    this.trim();
    const page = this.versionFor(base, frame);
    this.unbind(page);
    this.unbind(this.byFrame[frame]);
    page.moveTo(frame);
    this.byFrame[frame] = page;
    this.memory.holdsCode[frame] = 1;
    this.shortcuts.reconsider(frame);
    return page;
  }

  private versionFor(base: number, frame: number): CodePage {
    let versions = this.versionsByBase.get(base);
    if (versions === undefined) this.versionsByBase.set(base, (versions = []));
    let best: CodePage | undefined;
    for (const page of versions) if (page.usedCount >= (best?.usedCount ?? 0) && page.matches(frame)) best = page;
    if (best === undefined) {
      best = new CodePage(this.memory, base);
      if (versions.push(best) > MOST_VERSIONS) this.unbind(versions.shift());
      else this.pages++;
    } else if (best !== versions.at(-1)) {
      versions.push(...versions.splice(versions.indexOf(best), 1));
    }
    return best;
  }

  private unbind(page: CodePage | undefined): void {
    if (page === undefined || page.frame === NO_FRAME) return;
    const { frame } = page;
    page.moveTo(NO_FRAME);
    this.byFrame[frame] = undefined;
    this.memory.holdsCode[frame] = 0;
    this.shortcuts.reconsider(frame);
  }
}
