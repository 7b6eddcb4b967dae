// TMB version of the integrated model (docs/methods.md), with the two penalties as printed.
#include <TMB.hpp>
template<class Type> Type objective_function<Type>::operator()() {
  DATA_VECTOR(moult); DATA_VECTOR(cv); DATA_VECTOR(juv); DATA_VECTOR(B);
  DATA_VECTOR(oilN); DATA_VECTOR(oilP); DATA_VECTOR(oilMonth);
  DATA_IVECTOR(immGroup); DATA_IVECTOR(trGroup);
  DATA_MATRIX(mNew); DATA_MATRIX(mOld);   // release year x (next sighting year, never)
  DATA_VECTOR(alive); DATA_VECTOR(seen); DATA_VECTOR(returned);   // their totals, which make the tag term linear in time
  DATA_INTEGER(idle);                     // 1 to compute nothing, which times R's share of a call
  DATA_INTEGER(tagOffset);                // model-year index of the first tag occasion
  DATA_INTEGER(jacobian);                 // 1 when logitH is integrated out
  DATA_SCALAR(chat); DATA_SCALAR(sumWeight); DATA_SCALAR(Mmin); DATA_SCALAR(Hmax); DATA_SCALAR(sdH);
  DATA_SCALAR(sdJ); DATA_SCALAR(qM); DATA_SCALAR(pJ); DATA_INTEGER(firstBreeding);
  PARAMETER(lnN0); PARAMETER(lambda); PARAMETER(sdAdd); PARAMETER(sigma); PARAMETER(eta);
  PARAMETER(alpha); PARAMETER(beta); PARAMETER(gamma); PARAMETER(delta);
  PARAMETER_VECTOR(lnI); PARAMETER_VECTOR(tr); PARAMETER_VECTOR(p);
  PARAMETER_VECTOR(X); PARAMETER_VECTOR(logitH);
  if (idle) return lnN0 * lnN0;
  const int Y = moult.size(), A = 5;
  matrix<Type> N(Y + 1, A);
  for (int a = 1; a <= A; a++) N(0, a - 1) = exp(lnN0 - a * lambda);
  N(0, A - 1) /= 1 - exp(-lambda);
  vector<Type> M(Y), S(Y), H(Y), f(Y), sy(Y), pred(Y), predJ(Y);
  Type PX = 0, PH = 0, LM = 0, LJ = 0, LT = 0, sumM = 0, sumH = 0;
  Type kappa = eta * (1 - eta) / (sdH * sdH) - 1;
  for (int y = 0; y < Y; y++) {
    f(y) = alpha + (beta - alpha) * invlogit(-(B(y) - gamma) / delta);
    Type r2 = sigma * sigma / (f(y) * f(y));
    sy(y) = sqrt(exp(r2) - 1);
    M(y) = Mmin + f(y) * exp(X(y));
    PX += log(sy(y)) + 0.5 * pow(X(y) / sy(y), 2);
    sumM += M(y) - Mmin - f(y);
    Type h = invlogit(logitH(y));
    H(y) = Hmax * h;
    PH -= dbeta(h, eta * kappa, (1 - eta) * kappa, true);
    if (jacobian) PH -= log(h * (1 - h));
    sumH += H(y) - Hmax * eta;
    Type all = N.row(y).sum(), mature = 0;
    for (int a = firstBreeding; a <= A; a++) mature += N(y, a - 1);
    Type toSpill = exp(-M(y) * oilMonth(y) / 12);
    Type toEggs = exp(-M(y) * 4 / 12);
    S(y) = exp(-M(y)) * (1 - oilN(y) / (toSpill * all));
    N(y + 1, 0) = 0.5 * H(y) * toEggs * (1 - oilP(y)) * mature;
    for (int a = 1; a < A; a++) N(y + 1, a) = N(y, a - 1) * S(y);
    N(y + 1, A - 1) += N(y, A - 1) * S(y);
    if (immGroup(y) >= 0) N(y + 1, 2) += exp(lnI(immGroup(y)));
    pred(y) = qM * (all - N(y, 0)) * pow(S(y), Type(11. / 12));
    predJ(y) = pJ * N(y, 0) / all;
    Type s = sqrt(cv(y) * cv(y) + 0.0025 + sdAdd * sdAdd);
    LM += log(s) + 0.5 * pow(log(moult(y) / pred(y)) / s, 2);
    LJ += log(sdJ) + 0.5 * pow(log(juv(y) / predJ(y)) / sdJ, 2);
  }
  const int K = mNew.rows();
  Type chi = 1;
  for (int i = K - 1; i >= 0; i--) {
    Type s = S(i + tagOffset), t = tr(trGroup(i));
    chi = 1 - s + s * (1 - p(i)) * chi;
    LT -= alive(i) * log(s) + seen(i) * log(p(i)) + (alive(i) - seen(i)) * log(1 - p(i)) - returned(i) * t;
    LT -= mOld(i, K) * log(chi) + mNew(i, K) * log(1 - exp(-t) * (1 - chi));
  }
  LT /= chat;
  Type PD = log(1 + exp(-(delta - 0.02) / 0.005));
  Type PB = sumWeight * (sumM * sumM + sumH * sumH);
  REPORT(LM); REPORT(LJ); REPORT(LT); REPORT(PX); REPORT(PH); REPORT(PD); REPORT(PB);
  REPORT(N); REPORT(M); REPORT(S); REPORT(H); REPORT(f); REPORT(sy); REPORT(pred); REPORT(predJ);
  return LM + LJ + LT + PX + PH + PD + PB;
}
