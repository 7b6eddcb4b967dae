// A Poisson regression. If u is not empty it has random intercepts: independent, a random walk, or crossed.
#include <TMB.hpp>
template <class Type> Type objective_function<Type>::operator()() {
  DATA_VECTOR(y); DATA_VECTOR(x); DATA_IVECTOR(group); DATA_IVECTOR(other); DATA_INTEGER(walk);
  PARAMETER(a); PARAMETER(b); PARAMETER(log_sd); PARAMETER_VECTOR(u);
  Type f = 0, sd = exp(log_sd);
  for (int i = 0; i < y.size(); i++) {
    Type eta = u.size() ? a + u(group(i)) : a + b * x(i);
    if (other.size()) eta += u(other(i));
    f += exp(eta) - y(i) * eta;
  }
  for (int j = 0; j < u.size(); j++) {
    Type z = (walk && j > 0 ? u(j) - u(j - 1) : u(j)) / sd;
    f += log_sd + 0.5 * z * z;
  }
  return f;
}
