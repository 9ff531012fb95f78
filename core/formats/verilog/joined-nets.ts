import { ONE_NET, UNCONNECTED, ZERO_NET } from './netlist.ts';

/** Gives each net of a list its number after a `merge`, in place. */
export function renumber(nets: number[], netOf: Int32Array): void {
  for (let at = 0; at < nets.length; at++) if (nets[at] !== UNCONNECTED) nets[at] = netOf[nets[at]];
}

/** Named bits, and which of them are one net. */
export class JoinedNets {
  readonly names = ["1'b0", "1'b1"];
  private readonly joinedTo = [ZERO_NET, ONE_NET];

  add(name: string): number {
    this.joinedTo.push(this.names.length);
    return this.names.push(name) - 1;
  }

  /** The lower number stands for both, so a constant stays itself and a port keeps its name. False for 0 with 1. */
  join(one: number, other: number): boolean {
    const [a, b] = [this.root(one), this.root(other)];
    if (a !== b && Math.max(a, b) === ONE_NET) return false;
    this.joinedTo[Math.max(a, b)] = Math.min(a, b);
    return true;
  }

  /** Numbers the joined nets without gaps. */
  merge(): { netNames: string[]; netOf: Int32Array } {
    const netNames: string[] = [];
    const netOf = new Int32Array(this.names.length);
    for (let bit = 0; bit < netOf.length; bit++) {
      const root = this.root(bit);
      netOf[bit] = root === bit ? netNames.push(this.names[bit]) - 1 : netOf[root];
    }
    return { netNames, netOf };
  }

  private root(net: number): number {
    const { joinedTo } = this;
    while (joinedTo[net] !== net) net = joinedTo[net] = joinedTo[joinedTo[net]];
    return net;
  }
}
