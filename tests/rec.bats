load helpers

@test "the corpus's .rec files give their expected values" {
    corpus_cases '\.rec$'
}
