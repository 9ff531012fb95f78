// Shared by the terminal, the window and the report.
import type { Execution, TimeLeft } from './types.ts';

/** No more exact than an estimate deserves. */
export function durationText(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 === 0 ? '' : ` ${minutes % 60} min`}`;
}

export function timeLeftText({ stageLeft, runLeft, atLeast }: TimeLeft): string {
  const stage = stageLeft === undefined ? undefined : durationText(stageLeft);
  const run = runLeft === undefined ? undefined : durationText(runLeft);
  const parts = stage ? [`${stage} left in this stage`] : [];
  if (run && !(atLeast && run === stage)) parts.push(`${atLeast ? 'at least' : 'about'} ${run} left in the run`);
  return parts.join(', ');
}

export function executionFacts(execution: Omit<Execution, 'timeline'>): [name: string, value: string][] {
  const { seconds, threads, tasks, resumedTasks, farm } = execution;
  const number = (value: number) => value.toLocaleString('en-US');
  const ofAll = (part: number) => `${number(part)} of ${number(tasks)}`;
  const rows: [string, string | undefined][] = [
    [resumedTasks > 0 ? 'Time since resuming' : 'Time', durationText(seconds)],
    ['Threads', number(threads)],
    ['Tasks taken from a checkpoint', resumedTasks > 0 ? ofAll(resumedTasks) : undefined],
    ['Tasks done on Slurm', farm && ofAll(farm.tasks)],
    ['Stages sent to Slurm', farm && number(farm.stages)],
    ['Shards', farm && number(farm.shards)],
    ['Shards started again', farm && number(farm.retries)],
    ['Partition', farm?.partition],
    ['Account', farm?.account],
  ];
  return rows.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
}
