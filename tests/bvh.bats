load helpers

@test "the corpus's BVH files give their expected values" {
    corpus_cases 'bvh/[^ ]*$'
}
