// A thread that parses the files of a change.
import { serve } from "../process/worker-pool.js";
import { parseFile } from "./parse-file.js";

serve(parseFile);
