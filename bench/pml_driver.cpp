// Times one call of the PML that is built on NTL: `pml_driver product|order-basis`.
//
// The input and the answer are as in calls/src/polymat.rs. The last line is the time in seconds.

#include <NTL/BasicThreadPool.h>

#include <algorithm>
#include <iostream>
#include <sstream>
#include <string>
#include <thread>

#include "mat_lzz_pX_approximant.h"
#include "mat_lzz_pX_multiply.h"

using namespace NTL;
using namespace PML;

static std::istringstream next_line() {
    std::string line;
    std::getline(std::cin, line);
    std::istringstream words(line);
    words >> std::hex;
    return words;
}

static Mat<zz_pX> next_matrix(long rows, long columns) {
    Mat<zz_pX> matrix(INIT_SIZE, rows, columns);
    for (long place = 0; place < rows * columns; place++) {
        auto words = next_line();
        for (long power = 0, word; words >> word; power++) {
            SetCoeff(matrix[place / columns][place % columns], power, word);
        }
    }
    return matrix;
}

int main(int count, char** arguments) {
    std::ios::sync_with_stdio(false);
    const bool is_product = count > 1 && std::string(arguments[1]) == "product";
    long modulus, rows, columns, order;
    next_line() >> modulus >> rows >> columns >> order;
    // NTL is fastest when it transforms modulo the prime itself.
    if (modulus % (1 << 20) == 1) {
        zz_p::UserFFTInit(modulus);
    } else {
        zz_p::init(modulus);
    }
    SetNumThreads(std::thread::hardware_concurrency());
    const auto a = next_matrix(rows, columns), b = next_matrix(is_product ? rows : 0, columns);
    Mat<zz_pX> answer;
    double best = 1e9;
    for (const double end = GetWallTime() + 1; GetWallTime() < end;) {
        answer.kill();
        VecLong shift(rows);
        const double start = GetWallTime();
        if (is_product) {
            multiply(answer, a, b);
        } else {
            pmbasis(answer, a, order, shift);
        }
        best = std::min(best, GetWallTime() - start);
    }
    for (long place = 0; place < rows * rows; place++) {
        for (const auto& c : answer[place / rows][place % rows].rep) {
            std::cout << std::hex << rep(c) << ' ';
        }
        std::cout << '\n';
    }
    std::cout << best << '\n';
}
