// The format of lab.json, and its validation.

import { z } from 'zod';
import { UserError } from '../../host/user-error.ts';
import { readSettings } from '../../run/settings.ts';
import { COUNTER_NAMES } from '../sandbox/counters.ts';
import { readVersionedJson } from './json-file.ts';

const name = z.string().regex(/^[a-z\d][a-z\d-]{0,59}$/, 'use small letters, digits and hyphens');
const sentence = z.string().min(1).max(500);
const kernelFile = z.string().regex(/^kernel(\/[\w-]+)+\.ts$/, 'it should be a path such as kernel/vm/fault.ts');
const functionName = z.string().regex(/^\w+(\.\w+)*$/, 'it should be a name such as PageTable.get');
const counter = z.enum(COUNTER_NAMES);
const settings = z.record(z.string(), z.union([z.string(), z.number()]));

const editable = z.strictObject({
  path: kernelFile,
  /** Functions whose bodies the starter takes out, each with a hint to leave in its place. */
  parts: z.record(functionName, z.string()).optional(),
  /** Functions that only the answer needs, which the starter drops whole. */
  helpers: z.array(functionName).optional(),
});

const limit = z
  .strictObject({
    counter,
    times: z.number().positive().optional(),
    plus: z.number().optional(),
    why: sentence,
  })
  .refine(({ times, plus }) => times !== undefined || plus !== undefined, 'a limit needs "times", "plus" or both');

const test = z.strictObject({
  name,
  title: sentence,
  points: z.number().positive().max(10_000),
  run: z.string().regex(/^[\w-]+( +\S+)*$/, 'it should be a program and its arguments, such as "sweep {seed} 40"'),
  settings: settings.optional(),
  baseline: settings.optional(),
  limits: z.array(limit).optional(),
  private: z.boolean().optional(),
  racy: z.boolean().optional(),
});

const definition = z.strictObject({
  version: z.literal(1),
  name,
  title: sentence,
  files: z.array(editable).min(1),
  edits: z.array(z.strictObject({ path: kernelFile, find: z.string().min(1), replace: z.string() })).optional(),
  settings: settings.optional(),
  rankBy: counter.optional(),
  tests: z.array(test).min(1).max(200),
});

export type Definition = z.infer<typeof definition>;
export type EditableFile = z.infer<typeof editable>;
export type TestDefinition = z.infer<typeof test>;

export function readDefinition(path: string): Definition {
  const parsed = definition.safeParse(readVersionedJson(path, 1));
  if (!parsed.success) {
    const problems = parsed.error.issues.map(
      (issue) => `${path}: ${z.core.toDotPath(issue.path) || 'at the top'}: ${issue.message}`,
    );
    throw new UserError(problems.slice(0, 10).join('\n'));
  }
  const { tests, settings = {} } = parsed.data;
  readSettings(settings, (key) => `${path}: settings.${key}`);
  for (const [index, test] of tests.entries()) {
    const place = `${path}: tests[${index}]`;
    if (tests.findIndex(({ name }) => name === test.name) < index) {
      throw new UserError(`${place}: another test is also called ${test.name}`);
    }
    readSettings(test.settings ?? {}, (key) => `${place}.settings.${key}`);
    readSettings(test.baseline ?? {}, (key) => `${place}.baseline.${key}`);
  }
  return parsed.data;
}
