<!-- What the chosen files hold, and what is wrong with them, before anything is run. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { DesignSummary, ImportSummary, Setup } from '../../../core/service/api/index.ts';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import { count, number, pathLength } from '../../format.ts';
  import { call } from '../../service/client.ts';
  import { job } from '../../state/job.svelte.ts';
  import { diagnose } from '../../state/problem.svelte.ts';
  import { isComplete } from './tables.ts';

  let { setup }: { setup: Setup } = $props();
  let summary = $state.raw<ImportSummary>();
  let reading = $state(false);
  let requests = 0;
  const chosen = $derived(JSON.stringify([setup.files, setup.generation]));

  async function read() {
    const request = ++requests;
    reading = isComplete(setup) && !job.running;
    if (!reading) return;
    const answer = await call('project.summarize', setup).catch((error) => ({ problems: [diagnose(error)] }));
    if (request !== requests) return;
    summary = answer ?? undefined;
    reading = false;
  }

  $effect(() => {
    void chosen;
    summary = undefined;
    untrack(() => void read());
  });

  function facts(design: DesignSummary, { patterns, unspecifiedBits = 0 }: ImportSummary) {
    const { chains, clocks, compression, unannotatedArcs, unannotatedWires } = design;
    const longestChain = chains.reduce((most, { length }) => Math.max(most, length), 0);
    const hasSdf = design.delays === 'sdf';
    const hasDef = design.placement === 'def';
    const uncovered =
      unannotatedArcs + unannotatedWires === 0
        ? 'all covered'
        : `${count(unannotatedArcs, 'arc')}, ${count(unannotatedWires, 'wire')} uncovered`;
    return [
      { title: 'Cells', value: number(design.cells), note: count(design.flipFlops, 'flip-flop') },
      { title: 'Scan chains', value: number(chains.length), note: `longest ${count(longestChain, 'cell')}` },
      ...(compression
        ? [
            {
              title: 'Compression',
              value: count(compression.channels, 'channel'),
              note: `${count(compression.shifts, 'shift')} for a load`,
            },
          ]
        : []),
      { title: 'Clocks', value: number(clocks.length), note: clocks.join(', ') },
      ...(patterns === undefined
        ? []
        : [
            {
              title: 'Patterns',
              value: number(patterns),
              note: `${number(design.atSpeedPatterns)} at speed, ${count(unspecifiedBits, 'N bit')}`,
            },
          ]),
      { title: 'Longest path', value: pathLength(design.longestPath, design), note: 'structural' },
      {
        title: 'Delays',
        value: { sdf: 'SDF', liberty: 'Liberty', unit: 'Unit' }[design.delays],
        note: hasSdf ? uncovered : design.delays === 'unit' ? 'cells are counted' : 'calculated from tables',
        doubtful: !hasSdf || unannotatedArcs > 0,
      },
      {
        title: 'Placement',
        value: hasDef ? 'DEF' : 'Estimated',
        note: hasDef ? 'every cell placed' : 'no DEF given',
        doubtful: !hasDef,
      },
    ];
  }
</script>

<svelte:window onfocus={read} />

<Panel title="Import summary">
  {#snippet actions()}
    {#if summary}
      <span class="soft clip">
        {summary.design ? `${summary.design.name} ·` : ''}
        {summary.problems.length === 0 ? 'no problems' : count(summary.problems.length, 'problem')}
      </span>
    {/if}
    <button type="button" class="quiet" disabled={reading || job.running} onclick={read}>Read again</button>
  {/snippet}
  {#if summary}
    {#if summary.design}
      <dl class="figures">
        {#each facts(summary.design, summary) as { title, value, note, doubtful } (title)}
          <div data-tone="caution">
            <dt>{title}</dt>
            <dd class:toned={doubtful}>{value}</dd>
            <dd>{note}</dd>
          </div>
        {/each}
      </dl>
    {/if}
    <ul>
      {#each summary.problems as notice, index (index)}<li><Notice {notice} /></li>{/each}
    </ul>
  {:else}
    <p class="empty">
      {reading ? 'Reading the files…' : 'What the files hold appears here once they are read.'}
    </p>
  {/if}
</Panel>

<style>
  dl + ul li,
  li + li {
    border-top: 1px solid var(--line);
  }

  .empty {
    min-height: 76px;
  }
</style>
