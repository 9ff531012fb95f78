<script lang="ts">
  import { timeLeftText } from '../../core/service/api/index.ts';
  import Notice from '../components/Notice.svelte';
  import { job } from '../state/job.svelte.ts';
</script>

{#if job.state?.status === 'running'}
  {@const { title, progress } = job.state}
  {#if progress.notice}<aside><Notice notice={progress.notice} /></aside>{/if}
  <footer class="row">
    <strong>{title}</strong>
    <span role="status" class="grow clip soft">{progress.stage}</span>
    <!-- Not in the status, which a screen reader would read out at every change. -->
    <span class="clip soft">{[progress.detail, timeLeftText(progress)].filter(Boolean).join('; ')}</span>
    {#if progress.fraction > 0}
      <progress aria-label={progress.stage} value={progress.fraction}></progress>
    {:else}
      <progress aria-label={progress.stage}></progress>
    {/if}
    <button onclick={() => job.cancel()}>Cancel</button>
  </footer>
{:else if job.cancelled}
  <footer class="row">
    <span role="status" class="grow soft">Cancelled.</span>
    <button class="quiet" onclick={() => (job.cancelled = false)}>Dismiss</button>
  </footer>
{/if}

<style>
  footer {
    flex: none;
    gap: var(--space-3);
    height: 42px;
    padding: 0 var(--space-3);
    border-top: 1px solid var(--line);
    background: var(--surface);
  }

  aside {
    flex: none;
    border-top: 1px solid var(--line);
    background: var(--surface);
  }

  progress {
    flex: none;
    width: 280px;
    accent-color: var(--accent);
  }
</style>
