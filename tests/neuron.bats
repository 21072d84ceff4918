load helpers

@test "the corpus's captures" {
    corpus_cases 'neuron/.*\.raw'
}
