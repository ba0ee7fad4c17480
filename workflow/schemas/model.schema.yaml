$schema: https://json-schema.org/draft/2020-12/schema
title: model
description: A data model, a network model and the priors of their parameters.
type: object
additionalProperties: false
properties:
  ties:
    description: Whether a pair is tied or not, or has a continuous strength.
    enum: [binary, strength]
    default: binary
  data:
    description: How a tie shows in the measurements. A built-in data model, or your own .stan file. Strengths also take `duration` and `proportion`, and by default follow the data.
    type: string
    default: poisson
    examples: [poisson, binomial, reporter, propensity, negative_binomial, beta_binomial, overdispersed_propensity]
  network:
    description: What is expected of the network before measuring. A built-in network model, or your own .stan file.
    type: string
    default: random_graph
    examples: [random_graph, configuration, blocks, multigraph, logistic, learned]
  edge_types:
    description: The number of kinds of pair, counting 'no tie'. 3 means none, weak and strong.
    type: integer
    minimum: 2
    maximum: 20
    default: 2
  directed:
    description: The hidden network is directed.
    type: boolean
    default: false
  groups:
    description: For `blocks`, the node attribute that gives the groups.
    type: string
  covariates:
    description: For `logistic` or `learned`, its terms, each `same(ATTRIBUTE)`, `difference(ATTRIBUTE)` or `pair(COLUMN)`.
    type: array
    items: {type: string}
  pooling:
    description: For `reporter`, whether the reporters' rates are drawn from a common distribution. With a learned network they always are.
    enum: [none, partial]
    default: none
  rate_covariates:
    description: With partial pooling, node attributes on which the rates depend. Write `factor(ATTRIBUTE)` where numbers are codes for categories.
    type: array
    items: {type: string}
  priors:
    description: "A Stan distribution for a parameter, such as `rho: beta(1, 9)` or `lambda[0]: normal(0, 1)`."
    type: object
    additionalProperties: {type: string}
  bounds:
    description: "The range of a parameter, such as `beta: [0, 0.1]`. null keeps that end's default."
    type: object
    additionalProperties:
      type: array
      items: {type: [number, "null"]}
      minItems: 2
      maxItems: 2
  fixed:
    description: "A known value of a parameter, such as `beta: 0`, or a list with a value for each element."
    type: object
    additionalProperties:
      type: [number, array]
      items: {type: number}
  prior_only:
    description: Ignore the measured values, to see what the priors imply.
    type: boolean
    default: false
  likelihood:
    description: "`pairs` evaluates every pair of a reporter model, where `auto` would use power sums. The results agree."
    enum: [auto, pairs]
    default: auto
  stan:
    description: A whole Stan program that takes `n` and `X` and generates `Q`, in place of `data` and `network`.
    type: string
  stan_data:
    description: Further data for your own Stan files, by variable name.
    type: object
