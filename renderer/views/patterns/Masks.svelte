<script lang="ts">
  import { MASK_LABELS, type PatternStages, type StoredRun } from '../../../core/service/api/index.ts';
  import { nearestStage } from '../../components/stages.ts';
  import { call } from '../../service/client.ts';
  import { decisions } from '../../state/decisions.svelte.ts';
  import { standing } from './standing.ts';

  const MOST_LISTED = 40;

  const cells = (count: number) => `${count || 'no'} other cell${count > 1 ? 's' : ''}`;
  const listed = (names: string[]) =>
    names.slice(0, MOST_LISTED).join(', ') + (names.length > MOST_LISTED ? ', and more in the mask list' : '');

  let { run, pattern }: { run: StoredRun; pattern: PatternStages } = $props();
  const stored = $derived(
    call('runs.paths', { run: run.id, pattern: pattern.index, stage: 'after', risky: true, offset: 0, limit: 1000 }),
  );
  const stage = $derived(nearestStage(pattern, 'after'));
  const masked = $derived(
    (pattern[stage]?.paths ?? [])
      .filter(
        ({ risky, compared, endpoint }) =>
          (risky && !compared) || decisions.stateOf(pattern.index, endpoint) === 'forced',
      )
      .sort((a, b) => (a.chain ?? '').localeCompare(b.chain ?? '') || (a.position ?? 0) - (b.position ?? 0)),
  );
  const compressed = $derived(run.summary.design.compression !== undefined);
</script>

{#snippet standingOf(path: (typeof masked)[number])}
  {@const { text, tone } = standing(pattern.index, stage, path)}
  <span class="toned" data-tone={tone}>{text}</span>
  {#await stored then { rows }}
    {@const label = rows.find(({ endpoint }) => endpoint === path.endpoint)?.mask}
    {#if label}<br /><span class="soft">{MASK_LABELS[label]}</span>{/if}
  {/await}
{/snippet}

{#if masked.length === 0}
  <p class="note">No long endpoint of this pattern is masked.</p>
{:else if compressed}
  <table aria-label="Masked cells" class="traced">
    {#each masked as path (path.endpoint)}
      <tbody>
        <tr><th scope="rowgroup" colspan="2"><code>{path.endpoint}</code></th></tr>
        <tr><th scope="row">State</th><td>{@render standingOf(path)}</td></tr>
        {#if path.channel !== undefined}
          <tr><th scope="row">Chain</th><td>{path.chain}, position {path.position}</td></tr>
          <tr><th scope="row">Unloads on</th><td>channel <code>{path.channel}</code>, in shift {path.shift}</td></tr>
        {/if}
        {#if path.channel !== undefined && decisions.stateOf(pattern.index, path.endpoint) !== 'waived'}
          {@const hidden = path.hides ? path.hides.split(' ') : []}
          <tr>
            <th scope="row">Masked by</th>
            <td>
              {#if path.chainMask === undefined}an X on that bit{:else}chain mask <code>{path.chainMask}</code>{/if}
            </td>
          </tr>
          <tr>
            <th scope="row">Also hidden</th>
            <td>
              {cells(hidden.length)} of its {path.chainMask === undefined ? 'bit' : 'chain'}
              <code class="soft names">{listed(hidden)}</code>
            </td>
          </tr>
        {/if}
      </tbody>
    {/each}
  </table>
  <p class="note">Positions count from the chain’s head, and shifts from the start of the unload, both from 0.</p>
{:else}
  <table aria-label="Masked cells">
    <thead>
      <tr>
        <th scope="col">Endpoint</th>
        <th scope="col">Chain</th>
        <th scope="col" class="number">Position</th>
        <th scope="col">State</th>
      </tr>
    </thead>
    <tbody>
      {#each masked as path (path.endpoint)}
        <tr>
          <td class="name clip" title={path.endpoint}>{path.endpoint}</td>
          <td class="clip">{path.chain ?? '–'}</td>
          <td class="number">{path.position ?? '–'}</td>
          <td>{@render standingOf(path)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
  <p class="note">Positions count from scan-in, from 0.</p>
{/if}

<style>
  .traced :is(th, td) {
    vertical-align: baseline;
  }

  [scope='rowgroup'] {
    background: var(--canvas);
  }

  [scope='row'] {
    width: 1%;
    white-space: nowrap;
  }

  [scope='rowgroup'] code {
    color: var(--text);
    font-weight: 600;
  }

  .traced code {
    overflow-wrap: anywhere;
  }

  .names {
    display: block;
  }
</style>
