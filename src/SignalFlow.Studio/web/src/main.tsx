import '@fontsource-variable/inter/wght.css';
import '@xyflow/react/dist/base.css';
import 'uplot/dist/uPlot.min.css';
import './styles/base.css';
import './styles/shell.css';
import './styles/editor.css';
import './styles/monitor.css';
import './styles/bci.css';
import './styles/analysis.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { start } from './state/files';
import { keepChecking } from './state/graph';
import { keepWatching } from './state/run';

keepChecking();
void keepWatching();
// Nothing is shown before the first graph is in, which would otherwise replace one that the user had just picked.
void start().then(() => {
  const root = document.getElementById('root');
  if (root) createRoot(root).render(<App />);
});
