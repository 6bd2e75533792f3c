// The look of the class's page.

export const STYLE = `
html { font: 15px/1.4 system-ui, sans-serif; color: #111; background: #f3f4f6; }
body { max-width: 76rem; margin: 0 auto; padding: 1rem; }
h1 { font-size: 1.4rem; margin: 0; }
h2 { font-size: 1.05rem; margin: 0 0 0.5rem; }
header p { margin: 0.2rem 0; color: #444; }
section { background: #fff; border: 1px solid #d5d8dd; border-radius: 6px; padding: 0.8rem 1rem; margin-top: 1rem; min-width: 0; }
.beside { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); column-gap: 1rem; }
.attention { border-color: #d08a00; background: #fffaf0; }
pre { margin: 0; font-size: 0.82rem; white-space: pre-wrap; overflow-wrap: anywhere; }
small { color: #555; }
table { width: 100%; border-collapse: collapse; }
td { padding: 0.15rem 0.5rem 0.15rem 0; overflow-wrap: anywhere; }
.count { width: 2.5rem; text-align: right; font-variant-numeric: tabular-nums; }
.bar { width: 25%; }
.bar div { height: 0.8rem; background: #c4452d; }
.spread { display: flex; align-items: end; gap: 3px; text-align: center; }
.spread > div { flex: 1; }
.spread .column { background: #2f6db5; border-bottom: 1px solid #555; }
.spread small { font-size: 0.72rem; white-space: nowrap; }
details { border-top: 1px solid #e3e5e8; padding: 0.25rem 0; }
details > pre { margin: 0.5rem 1.1rem; }
summary { cursor: pointer; overflow-wrap: anywhere; }
summary b { display: inline-block; min-width: 5.2rem; font-variant-numeric: tabular-nums; }
summary small { margin-left: 0.6rem; }
.passage { display: grid; grid-template-columns: 1fr 1fr; gap: 0.6rem; margin: 0.5rem 0; }
.passage pre { background: #f6f7f9; padding: 0.4rem; }
.passage pre span { display: block; padding-left: 6ch; text-indent: -6ch; }
.passage i { color: #777; font-style: normal; user-select: none; }
`;
