# Prints each call of GSL that may raise an error and has no SS_QUIET_GSL before it in its block.
# A function counts as able to raise one unless it is listed here. Blocks go by their indentation.

BEGIN {
    harmless = "^gsl_(" \
        "stats_(mean|sd|variance|tss|skew|kurtosis|lag1_autocorrelation)(_m|_m_sd)?|" \
        "stats_(min|max|minmax|min_index|covariance|correlation|median)|" \
        "stats_(median|quantile)_from_sorted_data|sort|sort_index|poly_eval|fit_w?linear|" \
        "cdf_(u?gaussian|exponential|flat|lognormal|pareto|weibull)_[PQ](inv)?|" \
        "ran_(poisson|binomial|discrete(_free)?|u?gaussian_pdf)|set_error_handler|stream_printf)$"
}

/^ *(\/\*|\* |#|$)/ { next }

{
    indent = match($0, /[^ ]/)
    if (indent < guard)
        guard = 0
    if (/SS_QUIET_GSL;/ && !guard)
        guard = indent
    for (rest = $0; !guard && match(rest, /(^|[^a-z_])gsl_[A-Za-z0-9_]+\(/);) {
        name = substr(rest, RSTART, RLENGTH - 1)
        rest = substr(rest, RSTART + RLENGTH)
        sub(/^[^g]/, "", name)
        if (name !~ harmless)
            print FILENAME ":" FNR ": " name
    }
}
