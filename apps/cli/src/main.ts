#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { name, parse } from '@leadline/contracts';
import { Command, Option } from 'commander';
import { analyze } from './commands/analyze';
import { apply, exportSetup } from './commands/as-code';
import { backup, restore } from './commands/backup';
import { demo } from './commands/demo';
import { doctor } from './commands/doctor';
import { listProjects, onProject, plan, report, sync } from './commands/project';
import { up } from './commands/up';
import { EXIT, exitAfter } from './exit';

// The path is from `dist/apps/cli/src`.
const { version } = JSON.parse(readFileSync(path.join(__dirname, '../../../../package.json'), 'utf8')) as {
  version: string;
};

const CLIENT_HELP = `
LEADLINE_URL and LEADLINE_TOKEN name the server. By default it is the one that "leadline up" runs here.

Exit codes: 0 done, 1 failed, 2 bad input, 3 a partial sync or a project that is not ready, 4 no server, 5 token refused`;

const program = new Command('leadline')
  .description('DORA metrics for teams whose work is spread over several tools')
  .version(version)
  .showHelpAfterError('Run with --help to see the usage.')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT.badInput));

function projectCommand(command: string): Command {
  return program
    .command(command)
    .argument('<project>', "the project's name", (given) => parse(name, given, 'project'))
    .option('--json', 'print the answer as JSON')
    .addHelpText('after', CLIENT_HELP);
}

function withWindow(command: Command): Command {
  return command
    .option('--from <date>', 'start of the window (default: 90 days before its end)')
    .option('--to <date>', 'end of the window, not included (default: now)')
    .option('--tz <zone>', 'time zone of days and weeks (default: UTC)');
}

program.command('up').description('run everything in one process').action(up);

program
  .command('demo')
  .description('run everything with simulated projects, in a temporary home')
  .option('--empty', "create no projects, and print the simulated tools' addresses and credentials")
  .action(demo);

withWindow(program.command('analyze'))
  .description('report on one git repository, with its release tags as deployments')
  .argument('<repo>', 'a git URL or a folder')
  .option(
    '--tags <pattern>',
    'a regular expression for the tags that are releases (default: found among the version tags)',
  )
  .option('--json', 'print the report as JSON')
  .action(analyze);

program
  .command('apply')
  .description('make connections, rules and projects match a YAML file')
  .option('-f, --file <file>', 'the file, or - for standard input', 'leadline.yaml')
  .option('--dry-run', 'show the difference, and change nothing')
  .option('--prune', 'delete what the file does not declare, with the data collected for it')
  .option('-y, --yes', 'on a terminal, do not ask before deleting')
  .option('--json', 'print the changes or the errors as JSON')
  .addHelpText('after', CLIENT_HELP)
  .action(apply);

program
  .command('export')
  .description('print connections, rules and projects as a file for apply, without secrets')
  .option('-o, --output <file>', 'write to this file')
  .option('-y, --yes', 'on a terminal, do not ask before overwriting the file')
  .option('--schema', "give the file's JSON Schema instead, for editors")
  .addHelpText('after', CLIENT_HELP)
  .action(exportSetup);

program
  .command('projects')
  .description('list the projects')
  .option('--json', 'print the answer as JSON')
  .addHelpText('after', CLIENT_HELP)
  .action(listProjects);

projectCommand('plan').description('show the tasks that a sync would run').action(onProject(plan));

projectCommand('sync')
  .description("collect a project's data and compute its metrics")
  .option('--full', 'collect everything again, not only what changed')
  .option('--skip-collectors', 'ask no tool: work from what was collected before')
  .option('--no-wait', 'return once the run has started')
  .action(onProject(sync));

withWindow(projectCommand('report'))
  .description("print a project's DORA metrics")
  .addOption(new Option('--markdown', 'print the report as Markdown').conflicts('json'))
  .action(onProject(report));

projectCommand('doctor')
  .description("say what a project's numbers lack, and suggest how to fix it")
  .option('--accept <id>', 'save a suggested change, and wait for its sync')
  .option('--choose <value...>', 'with --accept: the options to take, in place of the ticked ones')
  .addOption(new Option('--accept-all', 'accept the first suggestion until none is left').conflicts('accept'))
  .addOption(new Option('--dismiss <id>', 'stop suggesting a change').conflicts(['accept', 'acceptAll']))
  .action(onProject(doctor));

program
  .command('backup')
  .description("save the home's database and secrets, whether Leadline is running or not")
  .argument('<file>', 'the archive to create')
  .action(backup);

program
  .command('restore')
  .description('fill a new home from a backup')
  .argument('<file>', 'an archive that "leadline backup" wrote')
  .action(restore);

const args = process.argv.slice(2);

void exitAfter(() => program.parseAsync(args.length > 0 ? args : ['up'], { from: 'user' }));
