import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Measured, Step } from './steps.js';

/** Runs a step in a process of its own, so that no step inherits another's memory or compiled code. */
export async function inChild(
  step: Step,
  paths: string[],
  beforeEnd?: (measured: Measured) => Promise<void>,
): Promise<Measured> {
  const child = fork(new URL('./steps.js', import.meta.url), [step, ...paths]);
  const exited = once(child, 'exit');
  try {
    const measured = await new Promise<Measured>((resolve, reject) => {
      child.once('message', resolve);
      void exited.then(() => reject(new Error(`The step "${step}" failed.`)));
    });
    await beforeEnd?.(measured);
    return measured;
  } finally {
    child.kill();
    await exited;
  }
}
