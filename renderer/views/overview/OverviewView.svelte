<script lang="ts">
  import { executionFacts, type StoredRun } from '../../../core/service/api/index.ts';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import { decisions } from '../../state/decisions.svelte.ts';
  import {
    bothStages,
    designFacts,
    figureRows,
    generationFacts,
    qualityFacts,
    repairFacts,
    settingFacts,
    topUpFacts,
  } from './facts.ts';
  import FactsPanel from './FactsPanel.svelte';
  import Headlines from './Headlines.svelte';
  import Plots from './Plots.svelte';
  import SweepPanel from './SweepPanel.svelte';
  import Verdict from './Verdict.svelte';

  let { run }: { run: StoredRun } = $props();
  // Once decisions have been verified, the figures are those of the export that follows them.
  const summary = $derived.by(() => {
    const audit = decisions.review?.audit;
    return audit ? { ...run.summary, after: audit.figures, lostFaults: audit.lostFaults.length } : run.summary;
  });
  const heads = $derived(bothStages(summary).length > 1 ? ['Before', 'After'] : undefined);
  const atSpeed = $derived(summary.generation?.faults !== 'stuck');
</script>

<div class="page">
  <Verdict summary={run.summary} />
  <Headlines {summary} />
  {#if atSpeed}<Plots {run} />{/if}
  {#if summary.notices.length > 0}
    <Panel title="Notices">
      <ul>
        {#each summary.notices as notice, i (i)}<li><Notice {notice} /></li>{/each}
      </ul>
    </Panel>
  {/if}
  <div class="columns">
    {#if atSpeed}
      <SweepPanel {run} />
      <FactsPanel title="Figures" {heads} facts={figureRows(summary)} />
    {/if}
    {#if summary.after?.quality}<FactsPanel title="Test quality" {heads} facts={qualityFacts(summary)} />{/if}
    {#if summary.repair && atSpeed}<FactsPanel title="Repair" facts={repairFacts(summary, summary.repair)} />{/if}
    {#if summary.topUp}<FactsPanel title="Top-up" facts={topUpFacts(summary.topUp, run.summary)} />{/if}
    {#if summary.generation}<FactsPanel title="Generation" facts={generationFacts(summary.generation)} />{/if}
    <FactsPanel title="Design" facts={designFacts(summary)} />
    <FactsPanel title="Settings" facts={settingFacts(summary)} />
    {#if run.execution}<FactsPanel title="How it was run" facts={executionFacts(run.execution)} />{/if}
  </div>
</div>

<style>
  li + li {
    border-top: 1px solid var(--line);
  }

  .columns {
    grid-template-columns: repeat(auto-fit, minmax(480px, 1fr));
    align-items: stretch;
  }
</style>
