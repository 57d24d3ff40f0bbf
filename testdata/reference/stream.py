"""Prints the rows that pin the default stream in sampler/stream_test.go."""

import mpmath

LOW = 0xFFFFFFFF


def word(seed: int, draw: int) -> int:
    a, b, c, d = draw // 2 & LOW, draw // 2 >> 32, 0, 0
    k0, k1 = seed & LOW, seed >> 32
    for _ in range(10):
        p, q = a * 0xD2511F53, c * 0xCD9E8D57
        a, b, c, d = q >> 32 ^ b ^ k0, q & LOW, p >> 32 ^ d ^ k1, p & LOW
        k0, k1 = k0 + 0x9E3779B9 & LOW, k1 + 0xBB67AE85 & LOW
    return c | d << 32 if draw % 2 else a | b << 32


if __name__ == "__main__":
    mpmath.mp.dps = 40
    for seed, draw in [(42, 0), (42, 1), (42, 2), (0, 0), (42, 2**33 - 1), (42, 2**33), (2**64 - 1, 10**15 + 1), (7, 2**64 - 1)]:
        u = (word(seed, draw) + mpmath.mpf(0.5)) / 2**64
        z = mpmath.sqrt(2) * mpmath.erfinv(2 * u - 1)
        print(f"{{{seed}, {draw}, {float(u)!r}, {float(z)!r}}},")
