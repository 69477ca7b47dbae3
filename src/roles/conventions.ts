// The roles that a file can have, and how projects name their tests, their helpers and the code that needs no test.

/** Only sources are judged. */
export type Role = "source" | "test" | "test-support" | "generated" | "other";

export interface FileRole {
  role: Role;
  /** The rule that decided, as a phrase: "it is in a `tests` folder". */
  why: string;
}

/** A role that rests on a name alone, so that signs of a source can overturn it. */
export interface Presumption extends FileRole {
  kind:
    | "vendored"
    | "samples"
    | "tooling"
    | "configuration"
    | "auxiliary"
    | "generated"
    | "output"
    | "test-side"
    | "test-package"
    | "test-affix"
    | "test-name";
  /** The folder whose name it rests on; null if it is the file's. */
  folder: string | null;
}

/** @param versions The file's texts. It counts as generated if each that is not empty has a generator's header. */
export type Classify = (path: string, versions?: readonly string[]) => FileRole;

/** The words around the subject in a test's stem: `test_` + `cart` + ``. */
export interface TestName {
  prefix: string;
  subject: string;
  suffix: string;
}

const TEST_SUFFIX =
  /(?:[._-](?:(?:unit|e2e|int|integration)[._-]?)?(?:[Tt]ests?|[Ss]pecs?)(?:-d)?|\.(?:cy|e2e|tst)|(?<=[A-Za-z\d])(?:(?:EndToEnd|E2E|Integration)?Tests?|Tester|Specs?|Suite|Tests\+\w+)|(?<=[a-z\d])IT(?:Case)?)$/;
const TEST_PREFIX = /^(?:(?:tests?|spec|tst)[_-]|[Tt]est(?=[A-Z])|(?:tests?|spec)$)/;

/** Null if the stem has no test affix. Whether an affix makes a test depends on where the file is: `ab_test`, `PodSpec`. */
export function testNameOf(stem: string): TestName | null {
  const suffix = TEST_SUFFIX.exec(stem)?.[0];
  if (suffix) return { prefix: "", subject: stem.slice(0, -suffix.length), suffix };
  const prefix = TEST_PREFIX.exec(stem)?.[0];
  return prefix ? { prefix, subject: stem.slice(prefix.length), suffix: "" } : null;
}

/** Code with such a word in its path may well serve the tests, whatever its role. */
export const HINTS_AT_TESTS =
  /(?:^|[^a-z])(?:test|spec(?![a-z])|mock|fixture|fake|stub|stor(?:y|ies|ybook)|e2e)|[a-z](?:Test|Mock|Fixture|Fake|Stub)/;

/** How tests are declared in the style of RSpec, which many languages have taken up. */
export const DESCRIBES = /(?:RSpec\.|Deno\.)?(?:describe|it|test)[ (]+["'`A-Z]/;

/** Names that mean test support wherever they are. */
export const SUPPORT_FILE =
  /^(?:conftest|setup[._-]?tests?|(?:jest|vitest|tests?)[._-]setup|testdata|run[_-]?tests?)$|\.(?:mocks?|fixtures?|test\..+)$|^test(?:ing)?[._-]?(?:utils?|helpers?)$/i;

/** Names that mean test support inside a test folder. */
export const HELPER_FILE =
  /^(?:__init__|mod|common|shared|base|support|bootstrap|runner|run[_-]tests?)$|(?:^|[._-])(?:utils?|helpers?|setup|teardown|fixtures?|mocks?|stubs?|fakes?|factory|factories)$|[a-z](?:Utils?|Helpers?|Setup|Fixtures?)$/;

/** Test helpers whose names would otherwise read as tests of a file called `helper`. */
export const TEST_HELPER = /^(?:test|spec)_helper\.|^[Tt]est(?:Utils?|Helpers?|Base|Case)\.|^run[_-]tests?\./;

/** The stem of a script that times the product. */
export const BENCHMARK_FILE = /^(?:run[_-]?)?bench(?:marks?)?(?:[_-](?!test)|$)|[._-]bench(?:marks?)?$/i;

export const STORY_FILE = /\.stor(?:y|ies)\.\w+$/;

/** Scripts of tools that take any language. */
export const TOOL_SCRIPT = /^(?:\.|dangerfile\.)./i;

/** A numbered or dated step, as opposed to the code that runs migrations. */
export const MIGRATION =
  /(?:^|\/)(?:migrations?|migrate|alembic)\/(?:versions\/[^/]+|(?:v|version|m)?\d[^/]*|env\.py)$|(?:^|\/)(?:db|database|prisma)\/seed(?:s|ers)?[./]/i;

export const FOLDERS = {
  /** Below these, folders are named for the product's own concepts. */
  source: /^(?:src|lib|app|source|sources|pkg|internal|cmd|include)$/i,
  certainTests: /^__(?:tests?|specs?)__$/,
  tests: /^tests?$/i,
  /** Gradle, Maven and sbt source sets, directly under `src`. */
  testSourceSet: /^(?:it|test[A-Z]\w*|[a-z]\w*Test|\w+-test)$/,
  /** .NET test projects. */
  testProject: /\.\w*Tests$|\.(?:Test|Specs)$/,
  /** Test folders outside a source tree. */
  namedTests:
    /^(?:(?:unit|integration|functional|acceptance|system|smoke|e2e|ui)[_-]?tests?|tests[_-].+|e2e|cypress)$/i,
  /** Test folders outside a source tree, if tests are in them. */
  likelyTests: /^(?:specs?|testing|testsuite)$|[a-z]Tests$|[_-]tests$/,
  support:
    /^(?:__(?:mocks|fixtures|snapshots)__|[Mm]ocks|step_definitions|test[_-]?(?:data|fixtures|support|utils?|helpers?))$/,
  /** Inside a test folder, nothing in these is a test. */
  data: /^_*(?:fixtures?|test_data|snapshots)_*$/i,
  /** Inside a test folder, only files named as tests are. */
  helpers: /^_*(?:support|helpers?|utils?|utilities|common|mocks?|stubs|fakes|factories|data|assets|resources)_*$/i,
  benchmarks: /^(?:bench|benches|benchmarks?|fuzz|fuzzing)$|\.(?:Benchmarks?|Perf(?:ormance)?Tests)$/i,
  /** Benchmarks at the top of a project, unless they are a package or have tests. */
  performance: /^(?:perf|performance|profiling|benchmarking)$/i,
  /** A package of its own that may only serve the tests: `shop-test`, `testutil`, `Shop.Testing`. */
  testPackage:
    /(?:^|[._-])(?:test(?:ing)?[._-]?(?:util(?:s|ities)?|helpers?|support|kit|lib|env|tools|harness|common)|testing|mocks?|fakes?)$|[._-]test$/i,
  /** The same by Go's convention, as in `internal/shoptest`. Elsewhere such a name may be `backtest`. */
  internalTestPackage: /(?:^|\/)internal\/(?:.*\/)?\w*test$/,
  /** At the top of a project. */
  samples: /^(?:(?:_?example|sample|demo)(?:s|[_-]?app)?|stories|playgrounds?)$/i,
  /** Anywhere outside a source tree, if they have a manifest. */
  sampleProject: /^(?:(?:example|sample|demo)(?:s|[_-]?app)?|playground)$|\.(?:Example|Sample|Demo)(?:s|App)?$/i,
  /** At the top of a project, unless they have tests of their own. */
  tooling: /^(?:docs?|documentation|scripts?|build|build-logic|buildSrc|hack|tools)$/i,
  vendored: /^(?:node_modules|bower_components|site-packages|_vendor|vendored)$/,
  /** Outside a source tree, in which they would hold the code that talks to third parties. */
  thirdParty: /^(?:third|3rd)[_-]?party$/i,
  /** At the top of a project. */
  dependencies: /^(?:vendor|Pods)$/,
  generated: /^(?:_*generated_*|lcov-report|htmlcov)$/i,
};
