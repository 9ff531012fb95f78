<script lang="ts">
  import {
    changesExport,
    CONVERSIONS,
    exportNameIn,
    type RequestOf,
    type ResponseOf,
    type StoredRun,
  } from '../../../core/service/api/index.ts';
  import Panel from '../../components/Panel.svelte';
  import { bytes, count, ROLE_NAMES } from '../../format.ts';
  import { call } from '../../service/client.ts';
  import type { Exporter } from '../../service/export.ts';
  import { app } from '../../state/app.svelte.ts';
  import { decisions } from '../../state/decisions.svelte.ts';
  import { job } from '../../state/job.svelte.ts';
  import { picker } from '../../state/picker.svelte.ts';
  import { problem } from '../../state/problem.svelte.ts';
  import ExportButtons from './ExportButtons.svelte';

  type Format = RequestOf<'exports.start'>['format'];
  const OUTPUTS: Record<string, string | undefined> = {
    'patterns.stil': 'The exported patterns',
    'patterns.wgl': 'The exported patterns',
    'codec.txt': 'The compression, as it was traced',
    'faults.txt': 'Each fault’s class',
    'design.v': 'The netlist with scan',
    'cells.lib': 'Its cells',
    'summary.json': 'The verdict and figures',
    'lost-faults.txt': 'The faults that were lost',
    'placement.def': 'The estimated placement',
  };

  let { run }: { run: StoredRun } = $props();
  let done = $state('');
  let redact = $state(false);
  let formats = $state.raw<ResponseOf<'exports.formats'>>();
  const tell = (text: string) => (done = text);
  const { review } = $derived(decisions);
  const decided = $derived(review !== undefined && changesExport(review.overrides));
  const exported = $derived(exportNameIn(run.files));
  const patternsHash = $derived(
    review?.audit?.file?.sha256 ??
      (decided ? undefined : run.files.find(({ role, name }) => role === 'output' && name === exported)?.sha256),
  );
  const reports = $derived(
    Object.entries(formats ?? {}).map(([format, { title, extension }]) => ({
      format: format as Format,
      title,
      name: `${format === 'masks' ? 'masks' : 'report'}${redact ? '-redacted' : ''}.${extension}`,
    })),
  );

  $effect(() => void call('exports.formats', {}).then((all) => (formats = all)));

  const following =
    (format: Format, name: string): Exporter =>
    (to) =>
      job.completes(call('exports.start', { run: run.id, format, redact, name, to }));

  async function extract() {
    tell('');
    problem.clear();
    const folder = await picker.pick({ mode: 'folder', title: 'Extract to a folder' });
    if (!folder) return;
    const files = await call('exports.extract', { run: run.id, folder });
    tell(`Extracted ${count(files.length, 'file')} to ${folder}`);
  }
</script>

{#snippet hash(sha256: string)}<code title="SHA-256 {sha256}">{sha256.slice(0, 16)}…</code>{/snippet}

{#snippet delivery(format: Format, name: string)}
  <td class="last number">
    <ExportButtons {name} exporter={following(format, name)} disabled={job.running} {tell} />
  </td>
{/snippet}

<div class="page">
  <Panel title="For the tester">
    {#snippet actions()}
      {#if run.summary.after}
        <button class="link" onclick={() => (app.view = 'decisions')}>
          {decisions.signed ? 'The signed bundle' : 'Sign to deliver a bundle'}
        </button>
      {/if}
    {/snippet}
    {#if run.summary.after}
      <table>
        <tbody>
          <tr>
            <th scope="row">{exported}</th>
            <td class="soft">
              {#if decided}Follows the decisions.{/if}
              {#if patternsHash}Verified: {@render hash(patternsHash)}{:else}Verified as it is written.{/if}
            </td>
            {@render delivery('patterns', exported)}
          </tr>
          {#each Object.entries(CONVERSIONS).filter(([, name]) => name !== exported) as [format, name] (format)}
            <tr>
              <th scope="row">{name}</th>
              <td class="soft">
                {format === 'verilog'
                  ? 'A testbench that applies them'
                  : 'The same tester cycles, read back and compared'}
              </td>
              {@render delivery(format as Format, name)}
            </tr>
          {/each}
          {#if run.summary.after.quality}
            <tr>
              <th scope="row">faults.txt</th>
              <td class="soft">Each fault’s class, and the first pattern that detects it safely</td>
              {@render delivery('faults', 'faults.txt')}
            </tr>
          {/if}
        </tbody>
      </table>
    {:else}
      <p class="empty">A check makes no patterns: sign off to get them.</p>
    {/if}
  </Panel>
  <Panel title="Reports">
    {#snippet actions()}
      <label class="row">
        <input type="checkbox" bind:checked={redact} />
        Redact <span class="soft">instance and net names, file paths and layout</span>
      </label>
    {/snippet}
    <table>
      <tbody>
        {#each reports as { format, title, name } (format)}
          <tr>
            <th scope="row">{name}</th>
            <td class="soft">{title}</td>
            {@render delivery(format, name)}
          </tr>
        {/each}
      </tbody>
    </table>
  </Panel>
  <Panel title="Kept in the project">
    {#snippet actions()}
      {#if decided}<span class="soft">As the run left them, before any decision</span>{/if}
      <button onclick={extract}>Extract inputs and outputs…</button>
    {/snippet}
    <table>
      <tbody>
        {#each run.files as { id, role, name, path, sha256, bytes: size } (id)}
          <tr>
            <th scope="row" class="clip">{name}</th>
            <td class="soft clip">{role === 'output' ? OUTPUTS[name] : ROLE_NAMES[role]}</td>
            <td class="number size">{bytes(size)}</td>
            <td class="soft hash">{@render hash(sha256)}</td>
            {#if role !== 'output'}
              <td class="last clip soft" title={path}><code>{path}</code></td>
            {:else}
              <td class="last number">
                {#if name !== exported && name !== 'faults.txt'}
                  <ExportButtons {name} exporter={(to) => call('exports.output', { run: run.id, name, to })} {tell} />
                {/if}
              </td>
            {/if}
          </tr>
        {/each}
      </tbody>
    </table>
  </Panel>
</div>
<p role="status" class="clip" class:done>{done}</p>

<style>
  table {
    table-layout: fixed;
  }

  th {
    width: 200px;
  }

  th,
  td {
    height: 35px;
    padding-block: 0;
  }

  .size {
    width: 90px;
  }

  .hash {
    width: 156px;
  }

  .last {
    width: max(290px, 26vw);
  }

  .done {
    flex: none;
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
</style>
