class Sum
  token NUMBER
rule
  # A sum groups either way.
  sum : sum '+' sum { result = "#{val[0]}}" if val[2] }
      | term
  term : NUMBER
end
---- inner
def next_token
  @tokens.shift
end
