import { shardMethods } from '../graph/shard-worker.ts';
import { serve } from '../processes/serve.ts';

serve(shardMethods);
