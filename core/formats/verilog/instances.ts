import { ABSENT, NameTable } from '../text/name-table.ts';
import { detached, interned, Vocabulary } from '../text/names.ts';
import { form } from '../text/scanner.ts';
import { VerilogCode } from './codes.ts';
import type { ExpressionReader } from './expression.ts';
import type { VerilogLexer } from './lexer.ts';
import { type Module, POSITIONAL } from './parsed-module.ts';
import { UNCONNECTED } from './netlist.ts';
import type { NetTable } from './nets.ts';
import type { Override, Parameters } from './parameters.ts';
import { PRIMITIVES } from './primitives.ts';
import { REFUSED_WORDS, refuseNonStructural } from './refusals.ts';

const STRENGTH = /^(?:supply|strong|pull|weak|highz)[01]$/;

const WORD = String.raw`[A-Za-z_][\w$]*`;
/** Captures a plain name, or else an escaped one. */
const NAME = String.raw`(?:(${WORD})|\\([\x21-\x7e]+)[\x20\t])`;
/** From a cell's name to the dot of its first connection. */
const USUAL_HEAD = form`[\x20\t]+(?!(?:${REFUSED_WORDS.join('|')})[\s(])${NAME} \(~\.`;
/** From a dot to the next connection's, or else (captured) to the bracket that closes the list. */
const USUAL_CONNECTION = form`(${WORD}) \( ${NAME} (?:\[(\d{1,9})\] )?\)~(?:,~\.|(\)))`;

const netsFrom = (first: number, width: number) => Array.from({ length: width }, (_, bit) => first + bit);

/** Reads the instance statements of one module. */
export class InstanceReader {
  private readonly lexer: VerilogLexer;
  private readonly module: Module;
  private readonly nets: NetTable;
  private readonly expressions: ExpressionReader;
  private readonly parameters: Parameters;
  private readonly names: NameTable;
  private readonly words = new Vocabulary();
  /** The last instance to connect a pin of each name. */
  private readonly lastUse = new Map<string, { pin: string; instance: number }>();

  constructor(
    lexer: VerilogLexer,
    module: Module,
    nets: NetTable,
    expressions: ExpressionReader,
    parameters: Parameters,
  ) {
    this.lexer = lexer;
    this.module = module;
    this.nets = nets;
    this.names = new NameTable(module.netlist.instanceNames);
    this.expressions = expressions;
    this.parameters = parameters;
  }

  read(): void {
    const { lexer } = this;
    const { file, line } = lexer;

    const isPrimitive = lexer.kind === 'word' && PRIMITIVES.has(lexer.text);
    if (!lexer.isName()) lexer.reject('a declaration, an instance or "endmodule"');
    const cell = this.words.share(lexer.text);
    let overrides: Override[] | undefined;
    const head: (string | undefined)[] | null = isPrimitive ? null : lexer.match(USUAL_HEAD);
    if (head) this.named(this.add(detached(head[1] ?? head[2] ?? ''), cell, file, line));
    else {
      lexer.advance();
      overrides = this.parameters.overrides();
      refuseNonStructural(lexer);
      this.instance(cell, isPrimitive, overrides, file, line);
    }
    while (lexer.accept(',')) this.instance(cell, isPrimitive, overrides, file, lexer.line);
  }

  private instance(cell: string, isPrimitive: boolean, overrides: Override[] | undefined, file: string, line: number) {
    const { lexer, module } = this;
    const { netlist } = module;
    const instance = netlist.instanceNames.length;
    const name = isPrimitive && lexer.is('(') ? `$${cell}$${instance}` : lexer.name('an instance name');
    if (lexer.is('[')) {
      lexer.refuse(VerilogCode.unsupported, 'instance arrays are not supported', 'Write each instance out.');
    }
    lexer.expect('(');
    this.add(name, cell, file, line);
    if (isPrimitive) module.primitives.add(instance);
    for (const override of overrides ?? []) this.override(name, override);
    if (lexer.is('.') && !isPrimitive) return this.named(instance);
    if (!lexer.is(')')) this.positional();
    lexer.expect(')');
    netlist.firstPin.push(netlist.pinNames.length);
  }

  private add(name: string, cell: string, file: string, line: number): number {
    const { module, names } = this;
    const { netlist } = module;
    const earlier = names.enter(name, netlist.instanceNames.length);
    if (earlier !== ABSENT) {
      const message = `instance ${name} is already defined on line ${netlist.instanceLines[earlier]}`;
      this.lexer.fail(VerilogCode.duplicateInstance, message, 'Give each instance its own name.', line);
    }
    if (file !== netlist.file) netlist.instanceFiles ??= netlist.instanceNames.map(() => netlist.file);
    netlist.instanceFiles?.push(file);
    netlist.instanceCells.push(cell);
    netlist.instanceLines.push(line);
    module.hasBody = true;
    return netlist.instanceNames.push(name) - 1;
  }

  /** After `defparam`. */
  defparams(): void {
    const { lexer } = this;
    do {
      const instance = lexer.name('an instance name');
      lexer.expect('.');
      const parameter = lexer.name('a parameter name');
      if (lexer.is('.')) {
        lexer.refuse(VerilogCode.unsupported, 'a defparam across several levels is not supported', 'Remove it.');
      }
      lexer.expect('=');
      this.override(instance, [parameter, this.parameters.anyValue()]);
    } while (lexer.accept(','));
  }

  private override(instance: string, override: Override): void {
    const { overrides } = this.module;
    const list = overrides.get(instance) ?? [];
    overrides.set(instance, list);
    this.expressions.budget.spend(1);
    list.push(override);
  }

  private positional(): void {
    const { lexer } = this;
    if (lexer.kind === 'word' && STRENGTH.test(lexer.text)) {
      lexer.refuse(VerilogCode.unsupported, 'drive strengths are not supported', 'Write the netlist without them.');
    }
    do this.connect(POSITIONAL);
    while (lexer.accept(','));
  }

  /** From just after the first dot, through the closing bracket. */
  private named(instance: number): void {
    const { lexer } = this;
    const { netlist } = this.module;
    for (;;) {
      const { line } = lexer;
      const usual = this.parameters.byName.size === 0 ? lexer.match(USUAL_CONNECTION) : null;
      if (usual) {
        this.usualConnection(usual, instance, line);
        if ((usual[5] as string | undefined) === undefined) continue;
        lexer.advance();
        break;
      }
      this.namedConnection(instance);
      if (!lexer.accept(',')) {
        lexer.expect(')');
        break;
      }
      if (!lexer.is('.')) lexer.reject('"."');
    }
    netlist.firstPin.push(netlist.pinNames.length);
  }

  private usualConnection(found: (string | undefined)[], instance: number, line: number): void {
    const { nets } = this;
    const { netlist, wide } = this.module;
    netlist.pinNames.push(this.claim(found[1] ?? '', instance, line));
    const part = found[4] === undefined ? undefined : { left: Number(found[4]), right: Number(found[4]) };
    const first = nets.firstOf(found[2] ?? found[3] ?? '', part, line);
    const width = nets.widthAt(first, part);
    if (width > 1) wide.set(netlist.pinNets.length, netsFrom(first, width));
    netlist.pinNets.push(first + width - 1);
  }

  private namedConnection(instance: number): void {
    const { lexer } = this;
    lexer.advance();
    const { line } = lexer;
    const pin = lexer.name('a pin name');
    lexer.expect('(');
    this.connect(this.claim(pin, instance, line));
    lexer.expect(')');
  }

  /** Refuses a pin that the instance has connected already. Returns the one string that all its uses share. */
  private claim(pin: string, instance: number, line: number): string {
    let use = this.lastUse.get(pin);
    if (!use) {
      use = { pin: interned(pin), instance: -1 };
      this.lastUse.set(use.pin, use);
    }
    if (use.instance === instance) {
      const message = `pin ${pin} of ${this.module.netlist.instanceNames[instance]} is connected twice`;
      this.lexer.fail(VerilogCode.duplicatePin, message, 'Remove one.', line);
    }
    use.instance = instance;
    return use.pin;
  }

  private connect(pin: string): void {
    const { lexer } = this;
    const { netlist, wide } = this.module;
    const bits = lexer.is(')') || lexer.is(',') ? [UNCONNECTED] : this.expressions.read();
    if (bits.length > 1) wide.set(netlist.pinNets.length, bits);
    netlist.pinNames.push(pin);
    netlist.pinNets.push(bits[bits.length - 1]);
  }
}
