#!/usr/bin/env node
import { CommanderError } from 'commander';
import { PhenokbError, codeOf } from '../platform/errors.js';
import { program } from './program.js';

const FAILED = 1;
const WRONG_USAGE = 2;

// A reader such as `head` may stop reading, which is no failure.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : FAILED));

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  else {
    console.error(error instanceof PhenokbError ? `phenokb: ${error.message}` : error);
    process.exitCode = FAILED;
  }
}
