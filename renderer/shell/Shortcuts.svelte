<!-- The commands that belong to no one view, the keys for all of them, and the sheet that lists those keys. -->
<script lang="ts">
  import { COMMAND_NAMES, type CommandName, COMMANDS } from '../../core/service/api/commands.ts';
  import Dialog from '../components/Dialog.svelte';
  import { app } from '../state/app.svelte.ts';
  import { commands } from '../state/commands.svelte.ts';
  import { job } from '../state/job.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { VIEWS } from '../views/index.ts';

  const withKeys = COMMAND_NAMES.filter((name) => COMMANDS[name].keys);
  const GROUPS = Object.entries(Object.groupBy(withKeys, (name) => COMMANDS[name].menu));

  let open = $state(false);

  function step(by: number) {
    const index = VIEWS.findIndex(({ id }) => id === app.view);
    app.view = VIEWS[(index + by + VIEWS.length) % VIEWS.length].id;
  }

  function offer(name: CommandName, handler: () => unknown, when: () => unknown = () => true) {
    $effect(() => (when() ? commands.offer(name, handler) : undefined));
  }

  const isIdle = () => !job.running;
  const hasRun = () => app.run;
  offer('newProject', () => app.newProject(), isIdle);
  offer('openProject', () => app.openProject(), isIdle);
  offer('openDemo', () => app.openDemo(), isIdle);
  offer('openCompressedDemo', () => app.openDemo(true), isIdle);
  offer('closeProject', () => app.closeProject(), isIdle);
  offer('newRun', () => app.showSetup());
  offer('cancel', () => job.cancel());
  offer('export', () => (app.view = 'export'), hasRun);
  offer('previousView', () => step(-1), hasRun);
  offer('nextView', () => step(1), hasRun);
  offer('theme', () => theme.toggle());
  offer('shortcuts', () => (open = true));
</script>

<svelte:window onkeydown={(event) => commands.press(event)} />

{#snippet line(title: string, keys: string)}
  <li class="row"><span class="grow">{title}</span><kbd>{keys}</kbd></li>
{/snippet}

{#if open}
  <Dialog title="Keyboard shortcuts" onclose={() => (open = false)}>
    <div class="groups">
      {#each GROUPS as [menu, names] (menu)}
        <section>
          <h3 class="soft">{menu}</h3>
          <ul>
            {#each names as name (name)}
              {@render line(COMMANDS[name].title.replace('…', ''), commands.keysOf(name) ?? '')}
            {/each}
          </ul>
        </section>
      {/each}
      <section>
        <h3 class="soft">Tables</h3>
        <ul>
          {@render line('Previous or next row', '↑ ↓')}
          {@render line('A page at a time', 'PgUp PgDn')}
          {@render line('First or last row', 'Home End')}
        </ul>
      </section>
    </div>
    <div class="row"><span class="grow"></span><button onclick={() => (open = false)}>Close</button></div>
  </Dialog>
{/if}

<style>
  .groups {
    columns: 2;
    column-gap: var(--space-5);
  }

  section {
    padding-bottom: var(--space-3);
    break-inside: avoid;
  }

  h3 {
    font-size: var(--size-small);
  }

  li {
    height: 26px;
  }
</style>
