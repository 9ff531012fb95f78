<script lang="ts">
  import type { ResponseOf } from '../../core/service/api/index.ts';
  import { baseName, dateTime } from '../format.ts';
  import { call } from '../service/client.ts';
  import { app } from '../state/app.svelte.ts';

  const CHOICES = [
    { title: 'Open the demo', help: 'A small design with patterns, ready to run.', act: () => app.openDemo() },
    {
      title: 'Open the compressed demo',
      help: 'The same design behind a decompressor and a compactor.',
      act: () => app.openDemo(true),
    },
    {
      title: 'New project…',
      help: 'Pick your netlist, library and patterns, or drop them here.',
      act: () => app.newProject(),
    },
    { title: 'Open a project…', help: 'Review runs made here or with --project.', act: () => app.openProject() },
  ];

  let recent = $state.raw<ResponseOf<'project.recent'>>([]);
  $effect(() => void call('project.recent', {}).then((list) => (recent = list)));
</script>

<div class="welcome">
  <h2>Sign off at-speed scan patterns</h2>
  <p class="soft">
    Launchsafe finds the long paths that launch switching could slow enough to fail a good chip. It rescues those that
    it can, masks the rest, and verifies the export.
  </p>
  {#each CHOICES as { title, help, act } (title)}
    <button onclick={act}><strong>{title}</strong> <span class="soft">{help}</span></button>
  {/each}
  {#if recent.length > 0}
    <h3 class="soft">Recent</h3>
    <ul aria-label="Recent projects">
      {#each recent as { path, openedAt, exists } (path)}
        <li>
          <button class="quiet" title={path} disabled={!exists} onclick={() => app.openProject(path)}>
            <span class="row">
              <span class="grow clip">{baseName(path)}</span>
              <span class="soft">{exists ? dateTime(openedAt) : 'Not found'}</span>
            </span>
            <code class="clip soft">{path}</code>
          </button>
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .welcome {
    display: grid;
    gap: var(--space-2);
    grid-template-columns: 440px;
    grid-auto-rows: max-content;
    justify-content: center;
    padding: 10vh 0 var(--space-5);
    overflow: auto;
  }

  h2 {
    font-size: var(--size-large);
  }

  p {
    margin-bottom: var(--space-3);
  }

  button {
    display: grid;
    height: auto;
    padding: var(--space-3) var(--space-4);
    border-color: var(--line);
    text-align: left;
  }

  h3 {
    margin-top: var(--space-3);
    padding-left: var(--space-4);
  }

  li button {
    grid-template-columns: minmax(0, 1fr);
    width: 100%;
    padding-block: var(--space-1);
    border-color: transparent;
  }

  strong {
    color: var(--accent);
    font-weight: 600;
  }
</style>
