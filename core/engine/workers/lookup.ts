import { lookupMethods } from '../lookups/lookup-worker.ts';
import { serve } from '../processes/serve.ts';

serve(lookupMethods);
