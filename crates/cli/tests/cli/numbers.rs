//! The commands of number theory.

use serde_json::json;

use crate::run;

/// The product of two primes that no method here can find.
const HARD: &str = "(2^521-1)*(10^100+267)";

#[test]
fn text_has_the_result_and_then_comments() {
    let cases = [
        ("factor -360", "-1 * 2^3 * 3^2 * 5"),
        ("factor 1", "1"),
        ("factor 6 --ring gaussian", "-i * (1+i)^2 * 3"),
        ("factor 3+4i", "(2+i)^2"),
        ("isprime 2^89-1", "probable prime\n# test: baillie-psw"),
        ("isprime 2^89-1 --prove", "prime\n# test: lucas-lehmer"),
        ("isprime 561 --test fermat --base 2,3", "composite\n# test: fermat\n# witness: base 3"),
        ("isprime -7", "not prime\n# test: baillie-psw"),
        ("next-prime 2^64", "18446744073709551629"),
        ("next-prime 2 --below", "none"),
        ("primes 7", "2\n3\n5\n7"),
        ("primes -5 2", "2"),
        ("carmichael 1729", "a Carmichael number"),
        ("gcd 240 -46", "2\n# cofactors: -9 -47"),
        ("lcm 4 -6 10", "60"),
        ("crt -4:6 8:10", "8\n# modulus: 30"),
        ("valuation 0 2", "infinity"),
        ("reconstruct 7153 --mod 10007", "36/7"),
        ("lambda 561", "80"),
        ("units 8", "2 2\n# generators: 7 5"),
        ("order 2 --mod 6", "none"),
        ("kronecker 5 -12", "-1"),
        ("sqrt-mod -1 --mod 13", "5\n8"),
        ("sqrt-mod 0 --mod 2^200 --one", "0"),
        ("squares 7", "1 1 1 2"),
        ("cornacchia 5 29", "3 2\n# splits: yes"),
        ("cf 355/113 --convergents", "[3; 7, 16]\n# convergents: 3 22/7 355/113"),
        ("cf sqrt(7)", "[2; (1, 1, 1, 4)]"),
        ("cf (1+sqrt(5))/2", "[(1)]"),
        ("cf sqrt(94) --terms 3", "[9; 1, 2, ...]"),
        ("cf 3.14159265", "[3; 7, 15, 1, ...]"),
        ("cf -0.25 --exact", "[-1; 1, 3]"),
        ("pell 13 --negative", "18 5"),
        ("lcg terms --multiplier 5 --increment 3 --mod 16 --count 2", "8\n11"),
        ("lcg jump --multiplier 16807 --mod 2^31-1 --steps 10000", "1043618065"),
        ("lcg period --multiplier 3 --mod 27", "1\n# tail: 3"),
        (
            "lcg spectral --multiplier 65539 --mod 2^29 --dimension 3",
            "118\n# vector: 9 -6 1\n# merit: 1.000e-5",
        ),
    ];
    for (arguments, wanted) in cases {
        assert_eq!(run(arguments, "").answer(), format!("{wanted}\n"), "{arguments}");
    }
}

#[test]
fn json_has_every_key_also_where_there_is_none() {
    let cases = [
        (
            "isprime 2047 --test lucas-lehmer",
            json!({"prime": false, "proven": true, "test": "lucas-lehmer", "witness": {"residue": "1736"}}),
        ),
        ("primes 24 28", json!({"primes": [], "count": 0})),
        ("crt 1:6 2:10", json!({"residue": null, "modulus": null})),
        ("cornacchia 5 7", json!({"x": null, "y": null, "splits": false})),
        (
            "cf -sqrt(2)",
            json!({"terms": ["-2", "1", "1"], "period": ["2"], "complete": true, "convergents": ["-2", "-1", "-3/2", "-7/5"]}),
        ),
        (
            "rsa keygen --primes 61,53 --exponent 17",
            json!({"modulus": "3233", "public_exponent": "17", "private_exponent": "413", "primes": ["53", "61"]}),
        ),
    ];
    for (arguments, wanted) in cases {
        assert_eq!(run(&format!("{arguments} --json"), "").json(0), wanted);
    }
    assert_eq!(run("cf x+1/x --json", "").json(0)["terms"], json!([["0", "1"], ["0", "1"]]));
}

#[test]
fn a_time_limit_keeps_the_factors_found() {
    let found = run(&format!("factor 12*{HARD} --time-limit 0.2 --json"), "").json(3);
    assert_eq!(
        (&found["factors"], &found["reason"]),
        (&json!([["2", 2], ["3", 1]]), &json!("time_limit"))
    );
    assert_eq!(found["composites"].as_array().map(Vec::len), Some(1));
    let stopped = run(&format!("phi {HARD} --time-limit 0"), "");
    assert_eq!((stopped.code, stopped.out.as_str()), (3, ""));
    let helped = run(&format!("factor {HARD} --factors 6,2^521-1 --json"), "").json(0);
    assert_eq!(helped["factors"].as_array().map(Vec::len), Some(2));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let cases = [
        ("factor 0", "zero"),
        ("factor 2^2^23", "limit"),
        ("gcd 1/2 3", "integer"),
        ("crt 5", "RESIDUE:MODULUS"),
        ("crt 1:0", "zero"),
        ("sqrt-mod 1 --mod 0", "zero"),
        ("sqrt-mod 0 --mod 2^200", "too long"),
        ("primitive-root 2^127-1 --all", "too long"),
        ("primes 10^12", "too long"),
        ("lcg terms --multiplier 3 --mod 7 --count 10^9", "too long"),
        ("jacobi 3 8", "odd"),
        ("legendre 2 15", "not prime"),
        ("isprime 11 --test pepin", "Fermat number"),
        ("isprime 11 --base 2", "--test"),
        ("cf sqrt(-2)", "real"),
        ("rsa encrypt 3233 --exponent 17 --mod 3233", "less than"),
        ("rsa keygen --primes 61", "two primes"),
    ];
    for (arguments, cause) in cases {
        run(arguments, "").is_refused_for(cause);
    }
}
