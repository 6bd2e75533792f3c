// TypeScript's compiler as a script of its own. The page holds it compressed, and tools.ts runs it when it is needed.

import ts from 'typescript';

Object.assign(globalThis, { ts });
