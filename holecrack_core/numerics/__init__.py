"""Private: interpolation, with no mechanics. Choose by what is known of the function.

`spline` reads stored values, and `chebyshev` fits a smooth function over a known range. `interpolation`
solves its points as a path comes near them, and `response_surface` takes a life that may be 0 or endless.
"""
