import assert from 'node:assert/strict';
import { BrokenFileError } from '#dist/formats/problem.js';

/** A file's bytes as a reader gets them, `size` at a time. */
export async function* chunks(content, size = Infinity) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function assertBroken(reading, line, message) {
  return assert.rejects(reading, (error) => {
    assert.ok(error instanceof BrokenFileError, error.stack);
    assert.match(error.message, message);
    assert.equal(error.line, line);
    return true;
  });
}

/** Asserts that these are all of the problems, in order, each given as `[kind, message, line?]`. */
export function assertProblems(problems, ...expected) {
  assert.deepEqual(
    problems.map(({ kind }) => kind),
    expected.map(([kind]) => kind),
    JSON.stringify(problems),
  );
  expected.forEach(([, message, line], index) => {
    assert.match(problems[index].message, message);
    if (line !== undefined) assert.equal(problems[index].line, line);
  });
}
