$schema: https://json-schema.org/draft/2020-12/schema
title: sampling
description: How the parameters are sampled.
type: object
additionalProperties: false
properties:
  chains:
    description: The number of chains, each a job of its own.
    type: integer
    minimum: 1
    default: 4
  warmup:
    description: Warm-up iterations of each chain.
    type: integer
    minimum: 20
    default: 1000
  draws:
    description: Saved draws of each chain.
    type: integer
    minimum: 10
    default: 1000
  seed:
    description: The seed of every random step. The same seed gives the same numbers.
    type: integer
    minimum: 0
    default: 1
  engine:
    description: What runs the Stan program. `auto` is stanli, which is as fast as CmdStan and needs no compiler.
    enum: [auto, stanli, cmdstan]
    default: auto
  adapt_delta:
    description: The sampler's target acceptance rate. By default 0.95 for a small model, else 0.8. Raise it if transitions diverge.
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  thin:
    description: Iterations for each saved draw. By default up to 5 for a small model, where they cost next to nothing, 10 for `negative_binomial` and `beta_binomial` (4 on large data), 2 to 8 with partial pooling, else 1. Strengths and a learned network choose it during the warm-up.
    type: integer
    minimum: 1
  max_depth:
    description: The sampler's largest tree depth.
    type: integer
    minimum: 1
    maximum: 20
    default: 10
