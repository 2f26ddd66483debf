# A study in format 1. Every later release must still open it, so this file is never edited.
format: 1
name: frozen
title: A frozen study
authors: [A team]
seed: 7
published: audit
compute: {threads: 2, memory: 2000, minutes: 30}
panels:
  own:
    title: Own files
    data:
      source: files
      prices:
        - prices.csv
        - {path: r.xlsx, name: b, holds: simple_returns, percent: true, sheet: S, column: ret, date_order: dmy}
        - {path: c.txt, encoding: gbk, decimal: ",", zero_is_missing: true}
        - {name: d, download: {vendor: yfinance, what: stock, symbol: SLM.JO, start: 2010-01-01, end: 2020-01-01}}
      market: m
      firms:
        000627: {name: A, kind: life, failed: 2019-01-02}
        b:
        u: {kind: non_life, listed: false}
      capitalisation: {path: caps.csv, unit: billion}
      statements: [{path: books.csv, unit: ten_thousand}]
      industry_premium: {2015: 1000}
      sectors: [s1, s2]
      assets: {cash: rate, bonds: price}
      currency: CNY
      start: 2010-01-01
      end: 2020-01-01
      exclude: {d: delisted}
      accept: {b: [2015-07-27]}
      simulated: false
    analyses: [lrmes, srisk, unlisted, tail_dependence, causality, copula_mes, fund_var, rivals, real_time, uncertainty, early_warning]
    batches: 2
    skip_failed_firms: true
    lrmes: {preset: vlab, horizon: 120, threshold: -0.35, paths: 500, sampling: importance, std_error: 0.01, max_gain: 1, min_crisis_paths: 40, max_paths: 100000}
    srisk: {k: 0.07, k_by_firm: {b: 0.05}, equity: market, separate_accounts: 0.4, publication_lag: 60}
    unlisted:
      variance_indicators: [size]
      correlation_indicators: [loss_ratio]
      stand_ins: {capital: equity}
      years: [2015]
      neighbours: 2
      epsilon: 0.02
      inflation_limit: 5
      leave_out_unusable: true
      stability_k: 0.09
      stability_threshold: -0.5
    tail: {k: 50, significance: 0.1, draws: 199, block: 10}
    causality: {max_var_lags: 4, lags: 3, bandwidth: 1.2, significance: 0.05}
    copula: {alpha: 0.01, threshold: -0.02, starts: 3, holdout: 0.3, hub: b, response_days: 5}
    var: {weights: {cash: 0.5, bonds: 0.4}, exposure: 10, confidence: [0.975], horizon: 10, deposit: rate_change, start: 2015-01-01, end: 2018-01-01, paths: 5000, window: 300, stress_days: [3]}
    rivals: {alpha: 0.01, year: 2015, significance: 0.01}
    real_time: {refit_months: 3, min_days: 500, focus_firm: b, focus_year: 2015}
    uncertainty: {replications: 49, coverage: 0.8, years: [2015]}
    early_warning: {episodes: [{as_of: 2015-05-29, until: 2016-01-29}], min_days: 300, alpha: 0.1}
  simulated: {data: {source: simulated, years: 5, listed: 4}}
  china: {data: {source: china, convention: as_published, firms: financials}}
  africa: {data: {source: south_africa}}
  us: {data: {source: us}}
