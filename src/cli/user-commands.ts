import type { Command } from 'commander';
import type { UserFlags } from './users.js';

export function addUserCommands(root: Command): void {
  const user = root.command('user').description('manage the users who may save statements');
  const command = (name: string, description: string): Command =>
    user
      .command(name)
      .description(description)
      .requiredOption('--kb <DIR>', "the knowledge base's folder");
  const descriptions = {
    add: 'add a user, with a password that is asked for, or read from standard input',
    password: "change a user's password, and end all of that user's tokens",
    revoke: "end all of a user's tokens",
    remove: 'remove a user, whose statements stay',
  };
  for (const name of ['add', 'password', 'revoke', 'remove'] as const) {
    command(name, descriptions[name])
      .argument('<NAME>', "the user's name")
      .action(async (userName: string, flags: UserFlags) => {
        await (await import('./users.js')).runUserChange(name, userName, flags);
      });
  }
  command('list', "list the users' names").action(async (flags: UserFlags) => {
    await (await import('./users.js')).runUserList(flags);
  });
}
