// A colour for each process. The pid is always written beside it.

/** Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness. */
const PALETTE = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9', '#b8a800', '#555555'];
const FIRST_PID = 2;

export const seriesColour = (index: number): string => PALETTE[index % PALETTE.length];
export const processColour = (pid: number): string => seriesColour(Math.max(0, pid - FIRST_PID));
/** Pale enough to carry black text. */
export const processTint = (pid: number): string => `color-mix(in srgb, ${processColour(pid)} 38%, white)`;
