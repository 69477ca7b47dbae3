import { testKinds } from "../../support/patch.js";

testKinds("a.php", {
  inert: {
    "documentation changes": "<?php\n/**\n * @param «int→string» $a\n */\nfunction f($a)« →\n»{ «→# b\n»}",
    "quotes change": "<?php\nf(«\"it's\"→'it\\'s'», «\"\\d\"→'\\d'»);",
    "an array gains a trailing comma": "<?php\n$a = [1«→,\n»];",
  },
  removal: { "an elseif goes": "<?php\nif ($a) { b(); }« elseif ($c) { d(); }→»" },
  "no-code": {
    "a use comes": "<?php\nnamespace A;\n«→use B\\C;\n»f();",
    "an interface gains a method": "<?php\ninterface A {\n«→public function b(): int;\n»}",
    "a property without a value comes": "<?php\nclass A {\n«→private int $b;\n»}",
  },
  code: {
    "quotes start to interpolate": "<?php\nf(«'$a'→\"$a\"»);",
    "quotes start to escape": "<?php\nf(«'\\n'→\"\\n\"»);",
    "an escaped quote keeps its backslash": "<?php\nf(«'\\''→\"\\'\"»);",
    "a blank in a string changes": '<?php\nf("$a«→ »$b");',
    "a heredoc changes": "<?php\n$a = <<<B\nc«→ »d\nB;",
    "strict types go": "<?php\n«declare(strict_types=1);\n→»f();",
    "an attribute goes": "<?php\nclass A {\n«#[Route('/')]\n→»function b() {}\n}",
    "an annotation changes": '<?php\nclass A {\n/** @Route("/«b→c»") */\nfunction d() {}\n}',
    "a trait is used": "<?php\nclass A {\n«→use B;\n»}",
    "printed text changes": "<?php f(); ?>\n<p>«a→b»</p>",
    "a blank line is printed before the tag": "«→\n»<?php f();",
    "a blank line is printed after the tag": "<?php f(); ?>«→\n»",
    "an enum's case goes": "<?php\nenum A {\n«case B;\n→»case C;\n}",
    "a parameter becomes a reference": "<?php\nfunction f(«→&»$a) {}",
    "a skipped element goes": "<?php\n[«, →»$a] = $b;",
  },
});
