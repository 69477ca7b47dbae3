// The cases of test/corpus that run their project's tests, through the built command line.
import { runsTests, testCorpus } from "../corpus/harness.js";

testCorpus(runsTests);
