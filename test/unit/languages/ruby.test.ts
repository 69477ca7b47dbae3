import { testKinds } from "../../support/patch.js";

testKinds("a.rb", {
  inert: {
    "comments change": "=begin\n«a→b»\n=end\ndef f«→ # c»\n«  →    »d\nend",
    "quotes change": "f(«'it\\'s'→\"it's\"»)",
    "a hash is wrapped": "a = {« b: 1 →\n  b: 1,\n»}",
    "a word list is wrapped": "a = %w[b« →\n  »c]",
    "code inside a string is re-spaced": 'a = "#{«b+1→b + 1»}"',
  },
  removal: {
    "the only statement goes": "def f\n«  a\n→»end",
    "a rescue goes": "def f\n  a\n«rescue B\n  c\n→»end",
  },
  "no-code": { "a require comes": '«→require "a"\n»b' },
  code: {
    "a magic comment comes": "«→# frozen_string_literal: true\n»a = 1",
    "a magic comment goes": "«# frozen_string_literal: true\n→»a = 1",
    "quotes start to interpolate": "f(«'#{a}'→\"#{a}\"»)",
    "quotes start to escape": "f(«'\\n'→\"\\n\"»)",
    "a blank between interpolations goes": 'a = "#{b}« →»#{c}"',
    "a subtraction becomes an argument": "a -« →»1",
    "an index becomes an argument": "a«→ »[1]",
    "a line break ends a sum": "a = b« →\n»+ c",
    "a heredoc changes": "a = <<~B\n  # «c→d»\nB",
    "a block takes its argument apart": "a.each { |b«→,»| c }",
    "a target unpacks": "a«→,» = b",
    "a modifier goes": "a« if b→»",
    "private goes": "class A\n«  private\n→»  def b; end\nend",
    "a module is included": "class A\n«→  include B\n»end",
    "the data section changes": "a\n__END__\n«b→c»",
  },
});
