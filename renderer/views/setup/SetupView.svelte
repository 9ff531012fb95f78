<script lang="ts">
  import type { ResponseOf, Setup } from '../../../core/service/api/index.ts';
  import Choice from '../../components/Choice.svelte';
  import { call } from '../../service/client.ts';
  import { commands } from '../../state/commands.svelte.ts';
  import { job } from '../../state/job.svelte.ts';
  import FieldRow from './FieldRow.svelte';
  import ImportPanel from './ImportPanel.svelte';
  import InputsPanel from './InputsPanel.svelte';
  import LongRunPanel from './LongRunPanel.svelte';
  import ParameterRows from './ParameterRows.svelte';
  import SettingsPanel from './SettingsPanel.svelte';
  import { type Field, FIELDS, GENERATION_FIELDS, isComplete, RUN_KINDS, type RunKind } from './tables.ts';

  const SOURCES = [
    { id: 'file', title: 'Existing patterns' },
    { id: 'new', title: 'New patterns' },
  ];
  const THREADS: Field = { type: 'number', min: 1, title: 'Threads', help: 'Changes the speed, never the result.' };

  let { setup = $bindable(), info }: { setup: Setup; info: ResponseOf<'app.info'> } = $props();
  let jobs = $derived(info.cores);
  let resumes = $state(true);
  let onFarm = $state(false);
  let form: HTMLFormElement;
  const generating = $derived(setup.generation !== undefined);
  const kinds = $derived(RUN_KINDS.filter(({ kind }) => (kind === 'generate') === generating));
  const ready = $derived(isComplete(setup) ? kinds : []);

  async function save() {
    if (form.checkValidity()) await call('project.saveSetup', setup);
  }

  async function run(kind: RunKind) {
    if (form.reportValidity()) await job.run({ kind, ...setup, jobs, onFarm, resume: resumes ? undefined : false });
  }

  async function chooseSource(id: string) {
    setup.generation = id === 'new' ? (setup.generation ?? { ...info.generation }) : undefined;
    await save();
  }

  for (const each of RUN_KINDS) {
    $effect(() => (ready.includes(each) && !job.running ? commands.offer(each.kind, () => run(each.kind)) : undefined));
  }
</script>

{#snippet settings()}
  <SettingsPanel
    title="Settings"
    fields={FIELDS}
    bind:values={setup.settings}
    defaults={info.defaults}
    {generating}
    {info}
    onchange={save}
  >
    <ParameterRows bind:settings={setup.settings} {info} />
    <FieldRow id="jobs" field={THREADS} {info} value={jobs} set={(value) => (jobs = value as number)} />
  </SettingsPanel>
{/snippet}

<form class="page" bind:this={form} onsubmit={(event) => event.preventDefault()}>
  <div class="row">
    <div class="grow">
      <h2>New run</h2>
      <p class="soft">
        {ready.map(({ title, help }) => `${title} ${help}.`).join(' ') ||
          `Choose or drop ${generating ? 'a netlist or a .bench circuit' : 'a netlist and its patterns'} to begin.`}
      </p>
    </div>
    <fieldset disabled={job.running}>
      <Choice label="Start from" options={SOURCES} value={generating ? 'new' : 'file'} onchange={chooseSource} />
    </fieldset>
    {#each kinds as each (each.kind)}
      <button
        type="button"
        class:primary={each.primary}
        title={commands.keysOf(each.kind)}
        disabled={!ready.includes(each) || job.running}
        onclick={() => run(each.kind)}
      >
        {each.title}
      </button>
    {/each}
  </div>
  <ImportPanel {setup} />
  <fieldset class="columns" disabled={job.running}>
    <div class="stack">
      <InputsPanel bind:files={setup.files} {generating} onchange={save} />
      {#if generating}{@render settings()}{/if}
      <LongRunPanel bind:farm={setup.farm} bind:onFarm bind:resumes {info} onchange={save} />
    </div>
    {#if setup.generation}
      <SettingsPanel
        title="Generation"
        fields={GENERATION_FIELDS}
        bind:values={setup.generation}
        defaults={info.generation}
        {generating}
        {info}
        onchange={save}
      />
    {:else}
      {@render settings()}
    {/if}
  </fieldset>
</form>

<style>
  h2 {
    font-size: var(--size-large);
  }

  .stack {
    display: grid;
    gap: var(--space-3);
    min-width: 0;
  }

  .row fieldset {
    flex: none;
    margin-right: var(--space-3);
  }

  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: none;
  }
</style>
