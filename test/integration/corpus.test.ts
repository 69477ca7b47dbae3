// The cases of test/corpus that run none of their project's tests. test/runners has the others.
import { runsTests, testCorpus } from "../corpus/harness.js";

testCorpus((each) => !runsTests(each));
