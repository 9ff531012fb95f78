import { utilityProcess, type UtilityProcess } from 'electron';
import { engineFile } from '../core/platform/paths.ts';
import { type Reply, ServiceCode } from '../core/service/api/index.ts';
import type { JobOrder } from '../core/service/jobs/protocol.ts';
import type { FromService, ToService } from './messages.ts';

const died = (status: number): Reply => ({
  error: {
    code: ServiceCode.restarted,
    severity: 'error',
    message: `the service process ended unexpectedly (exit status ${status}), and any running job with it`,
    remedy: 'The project is intact, and the service starts again by itself. Repeat what you were doing.',
  },
});

function fork(script: string, serviceName: string): UtilityProcess {
  const child = utilityProcess.fork(engineFile(script), [], { serviceName });
  // A fatal error of V8, such as a full heap. Unheard, it would be thrown in this process. 'exit' follows it.
  return child.on('error', (type, location) => console.error(`${serviceName}: ${type} in ${location}`));
}

// Until it has spawned, a utility process ignores kill().
const kill = (child: UtilityProcess) =>
  void (child.pid === undefined ? child.once('spawn', () => child.kill()) : child.kill());

/** The main process's handle on the service. After a crash, the next call starts it again on the same project. */
export class ServiceProcess {
  private child?: UtilityProcess;
  private project?: string;
  private calls = 0;
  private readonly pending = new Map<number, (reply: Reply) => void>();
  private readonly jobs = new Map<number, UtilityProcess>();

  call(method: unknown, request: unknown): Promise<Reply> {
    if (!this.child) this.start();
    const id = ++this.calls;
    this.child?.postMessage({ type: 'call', id, method, request } satisfies ToService);
    return new Promise((resolve) => this.pending.set(id, resolve));
  }

  async close(): Promise<void> {
    const { child } = this;
    if (!child) return;
    child.postMessage({ type: 'close' } satisfies ToService);
    await new Promise((resolve) => child.once('exit', resolve));
  }

  private start(): void {
    const child = fork('electron-service.js', 'Launchsafe service');
    this.child = child;
    child.on('message', (message: FromService) => this.receive(child, message));
    child.once('exit', (status) => {
      this.child = undefined;
      this.jobs.forEach(kill);
      this.jobs.clear();
      for (const resolve of this.pending.values()) resolve(died(status));
      this.pending.clear();
    });
    // Forgotten until the service confirms it, so that a project that crashes the service is not opened for ever.
    const { project } = this;
    this.project = undefined;
    if (project) void this.call('project.open', { path: project });
  }

  private receive(service: UtilityProcess, message: FromService): void {
    if (message.type === 'job-start') return this.startJob(service, message.id, message.order);
    if (message.type === 'job-kill') {
      const job = this.jobs.get(message.id);
      return job && kill(job);
    }
    this.project = message.project;
    this.pending.get(message.id)?.(message.reply);
    this.pending.delete(message.id);
  }

  private startJob(service: UtilityProcess, id: number, order: JobOrder): void {
    const tell = (message: ToService) => service === this.child && service.postMessage(message);
    const job = fork('electron-job.js', 'Launchsafe engine');
    this.jobs.set(id, job);
    job.on('message', (message) => tell({ type: 'job-message', id, message }));
    job.once('exit', (status) => {
      if (this.jobs.get(id) === job) this.jobs.delete(id);
      tell({ type: 'job-exit', id, cause: `exit status ${status}` });
    });
    job.postMessage(order);
  }
}
