<!-- One setting, explained in place. -->
<script lang="ts">
  import type { ResponseOf } from '../../../core/service/api/index.ts';
  import type { Field } from './tables.ts';

  interface Props {
    id: string;
    field: Field;
    value: unknown;
    info: ResponseOf<'app.info'>;
    set: (value: unknown) => void;
  }

  let { id, field, value, info, set }: Props = $props();
  const chosen = $derived(value ?? (field.type === 'choice' ? field.choices(info)[0].name : undefined));
  const help = $derived(
    field.type === 'choice'
      ? `${field.help} ${field.choices(info).find(({ name }) => name === chosen)?.description}.`
      : field.help,
  );
</script>

<tr>
  <th scope="row">
    <label for={id}>{field.title}</label>
    <p class="soft">{help}</p>
  </th>
  <td>
    {#if field.type === 'number'}
      {@const { min, max, step, absent } = field}
      <input
        {id}
        type="number"
        required={!absent}
        placeholder={absent}
        {min}
        {max}
        {step}
        bind:value={() => value, (typed) => set(typed ?? undefined)}
      />
    {:else if field.type === 'name'}
      <input {id} type="text" bind:value={() => String(value ?? ''), (typed) => set(typed.trim() || undefined)} />
    {:else if field.type === 'words'}
      <textarea
        {id}
        rows="2"
        spellcheck="false"
        value={[value].flat().join(' ')}
        onchange={({ currentTarget }) => set(currentTarget.value.match(/\S+/g) ?? [])}></textarea>
    {:else if field.type === 'lines'}
      <textarea
        {id}
        rows="2"
        spellcheck="false"
        value={[value].flat().join('\n')}
        onchange={({ currentTarget }) => set(currentTarget.value.match(/\S(.*\S)?/g) ?? [])}></textarea>
    {:else if field.type === 'switch'}
      <input {id} type="checkbox" bind:checked={() => value === true, set} />
    {:else}
      <select {id} bind:value={() => chosen, (name) => set(name || undefined)}>
        {#each field.type === 'option' ? field.options : field.choices(info).map(({ name }) => name) as name (name)}
          <option value={name}>{name || 'default'}</option>
        {/each}
      </select>
    {/if}
  </td>
</tr>

<style>
  td {
    width: 124px;
  }

  select,
  textarea,
  [type='text'],
  [type='number'] {
    width: var(--field-width, 100px);
  }

  textarea {
    padding: var(--space-1) var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface);
    color: inherit;
    font: inherit;
  }

  input:invalid {
    border-color: var(--risk);
  }

  p {
    font-size: var(--size-small);
  }
</style>
