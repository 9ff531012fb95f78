import { mount } from 'svelte';
import App from './App.svelte';
import { desktop } from './service/client.ts';
import { app } from './state/app.svelte.ts';
import { commands } from './state/commands.svelte.ts';
import { job } from './state/job.svelte.ts';
import { problem } from './state/problem.svelte.ts';
import './styles/tokens.css';
import './styles/base.css';

// So an event handler may simply let a call fail: the user is told.
window.addEventListener('unhandledrejection', (event) => problem.report(event));

desktop?.onCommand((name) => commands.run(name));
mount(App, { target: document.body });
void app
  .start()
  .finally(() => desktop?.onOpenProject((path) => void app.openProject(path)))
  .then(() => job.follow());
