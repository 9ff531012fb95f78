<!-- How the next run is carried out, which never changes its result. -->
<script lang="ts">
  import type { FarmOptions, ResponseOf } from '../../../core/service/api/index.ts';
  import Panel from '../../components/Panel.svelte';
  import FieldRow from './FieldRow.svelte';
  import type { Field } from './tables.ts';

  interface Props {
    farm?: FarmOptions;
    onFarm: boolean;
    resumes: boolean;
    info: ResponseOf<'app.info'>;
    onchange: () => void;
  }

  const RESUME: Field = {
    type: 'switch',
    title: 'Resume',
    help: 'If the same run was cancelled or killed, go on from its checkpoint.',
  };
  const ON_FARM: Field = { type: 'switch', title: 'Use Slurm', help: 'Send long stages to a farm, as job arrays.' };
  const FARM_FIELDS: Record<keyof FarmOptions, Field> = {
    folder: { type: 'name', title: 'Shared folder', help: 'Required. Every node must see it under this path.' },
    partition: { type: 'name', title: 'Partition', help: 'Left empty, Slurm’s default.' },
    account: { type: 'name', title: 'Account', help: 'Left empty, your default.' },
    time: { type: 'name', title: 'Time limit', help: 'For each shard, such as 2:00:00.' },
    memory: { type: 'name', title: 'Memory', help: 'For each shard, such as 4G.' },
    shards: { type: 'number', min: 1, title: 'Shards', help: 'The most jobs for one stage.' },
    cpus: { type: 'number', min: 1, title: 'CPUs', help: 'For each shard.' },
    retries: { type: 'number', min: 0, title: 'Retries', help: 'How often a shard may be started again.' },
    above: { type: 'number', min: 0, title: 'Send stages above (s)', help: 'Shorter ones stay on this machine.' },
    sbatch: { type: 'lines', title: 'More for sbatch', help: 'Such as --qos=long, one on each line.' },
    launcher: {
      type: 'name',
      title: 'Launcher',
      help: 'The nodes’ launchsafe command, of this version. Required in the desktop app.',
    },
  };

  let { farm = $bindable(), onFarm = $bindable(), resumes = $bindable(), info, onchange }: Props = $props();
  const values = $derived(farm ?? info.farm);
  const rows = Object.entries(FARM_FIELDS) as [keyof FarmOptions, Field][];
</script>

<Panel title="Long runs">
  <table style:--field-width="220px">
    <tbody>
      <FieldRow id="resume" field={RESUME} {info} value={resumes} set={(value) => (resumes = value === true)} />
      <FieldRow id="on-farm" field={ON_FARM} {info} value={onFarm} set={(value) => (onFarm = value === true)} />
    </tbody>
    {#if onFarm}
      <tbody class="farm" {onchange}>
        {#each rows as [key, field] (key)}
          <FieldRow
            id="farm-{key}"
            {field}
            {info}
            value={values[key]}
            set={(value) => (farm = { ...values, [key]: value })}
          />
        {/each}
      </tbody>
    {/if}
  </table>
</Panel>

<style>
  /* So that the switch stays under the pointer when the wider fields appear. */
  table :global(td) {
    text-align: right;
  }

  .farm {
    border-top: 1px solid var(--line);
  }
</style>
