<script lang="ts">
  import type { Setup } from '../../../core/service/api/index.ts';
  import Panel from '../../components/Panel.svelte';
  import { baseName, ROLE_NAMES } from '../../format.ts';
  import { assignInput, drop, isRepeatable } from '../../state/drop.svelte.ts';
  import { picker } from '../../state/picker.svelte.ts';

  type Role = keyof Setup['files'];

  const ROLES: { role: Role; format: string; absent: string }[] = [
    { role: 'netlist', format: 'Verilog', absent: 'Required: the gate-level netlist, with scan.' },
    { role: 'modules', format: 'Verilog', absent: 'Further files of a hierarchical netlist.' },
    { role: 'liberty', format: 'Liberty', absent: 'The cells that the netlist uses.' },
    { role: 'patterns', format: 'STIL or WGL', absent: 'Required: the transition patterns.' },
    { role: 'protocol', format: 'STIL or SPF', absent: 'Without it, the protocol is traced from the netlist.' },
    { role: 'sdf', format: 'SDF', absent: 'Without it, delays come from the library’s tables, or are unit.' },
    { role: 'def', format: 'DEF', absent: 'Without it, the placement is estimated.' },
    { role: 'sdc', format: 'SDC', absent: 'Clocks, false paths and multicycle paths.' },
    { role: 'lef', format: 'LEF', absent: 'For drawing cells and rows to size.' },
    { role: 'codec', format: 'Codec', absent: 'Without it, any compression is traced from the netlist.' },
  ];

  let {
    files = $bindable(),
    generating,
    onchange,
  }: { files: Setup['files']; generating: boolean; onchange: () => void } = $props();

  const roles = $derived(
    generating
      ? ROLES.filter(({ role }) => role !== 'patterns').with(0, {
          role: 'netlist',
          format: 'Verilog, .bench',
          absent: 'Required. Scan is inserted if it has none.',
        })
      : ROLES.filter(({ role }) => role !== 'protocol'),
  );

  $effect(() => () => (drop.refused = []));

  async function choose(role: Role, format: string) {
    const path = await picker.pick({ mode: 'open', title: `Choose the ${format} file` });
    if (!path) return;
    assignInput(files, role, path);
    onchange();
  }

  function remove(role: Role, path: string) {
    if (isRepeatable(role)) files[role] = (files[role] ?? []).filter((other) => other !== path);
    else files[role] = undefined;
    onchange();
  }
</script>

<Panel title="Inputs">
  {#snippet actions()}<span class="soft">Drop files anywhere, gzipped or not</span>{/snippet}
  <table>
    <tbody>
      {#each roles as { role, format, absent } (role)}
        {@const verb = isRepeatable(role) ? 'Add' : 'Choose'}
        <tr>
          <th scope="row">{ROLE_NAMES[role]}<br /><span class="soft">{format}</span></th>
          <td>
            {#each [files[role] ?? []].flat() as path (path)}
              <div class="row">
                <div class="grow" title={path}>
                  <p class="clip">{baseName(path)}</p>
                  <p class="clip soft"><code>{path}</code></p>
                </div>
                <button
                  type="button"
                  class="quiet"
                  aria-label="Remove {baseName(path)}"
                  onclick={() => remove(role, path)}
                >
                  ×
                </button>
              </div>
            {:else}
              <span class="soft">{absent}</span>
            {/each}
          </td>
          <td class="action">
            <button type="button" aria-label="{verb} {ROLE_NAMES[role]}" onclick={() => choose(role, format)}>
              {verb}…
            </button>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#each drop.refused as text, index (index)}<p role="alert" class="toned refused" data-tone="caution">{text}</p>{/each}
</Panel>

<style>
  table {
    table-layout: fixed;
  }

  th {
    width: 132px;
  }

  td {
    padding-inline: 0;
  }

  .refused {
    padding: var(--space-2) var(--space-3);
    border-top: 1px solid var(--line);
    overflow-wrap: anywhere;
  }

  .action {
    width: 104px;
    padding-inline: var(--space-1) var(--space-3);
  }

  .action button {
    width: 100%;
  }
</style>
