import { ClipboardCopy, Stethoscope } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { CheckReport } from '../../core/engine/contract/videos.ts';
import { api } from '../app/bridge.ts';
import { Message } from '../app/Message.tsx';
import { copyDiagnostics } from '../app/diagnostics.ts';
import { attempt } from '../app/store.ts';
import { Button, Switch } from '../ui/controls.tsx';
import { Callout } from '../ui/layout.tsx';

export function Health(): ReactElement {
  const [fileNames, setFileNames] = useState(false);
  const [report, setReport] = useState<CheckReport | 'checking' | null>(null);
  const check = (): void => {
    setReport('checking');
    attempt(
      api
        .check({ repair: true })
        .then(setReport)
        .finally(() => setReport((now) => (now === 'checking' ? null : now))),
    );
  };
  return (
    <>
      <div className="row wrap">
        <Button icon={Stethoscope} isDisabled={report === 'checking'} onPress={check}>
          {report === 'checking' ? 'Checking…' : 'Check and repair'}
        </Button>
        <Button icon={ClipboardCopy} onPress={() => attempt(copyDiagnostics(fileNames))}>
          Copy diagnostics
        </Button>
        <Switch isSelected={fileNames} onChange={setFileNames}>
          With file names
        </Switch>
      </div>
      {report && report !== 'checking' && (
        <Callout isError={!report.ok}>
          <Message>{report.problems.map(({ description }) => `${description} `).join('')}</Message>
          {report.ok && 'The library is sound.'}
        </Callout>
      )}
    </>
  );
}
