"""Addresses and the hashes of strings differ between processes. Models must not."""

from command import tollens

SCRIPT = """
(declare-const s String)(declare-const t String)(declare-const x Real)(declare-const y Real)
(declare-const names (Set String))
(push)
(define-fun r () RegLan (re.union (str.to_re "quick") (str.to_re "brown") (re.range "f" "x")))
(assert (str.in_re (str.++ s "o" t) (re.inter (re.+ r) (re.comp (re.* (re.range "a" "r"))))))
(assert (and (str.in_re t (re.++ r r r)) (= (str.len s) (+ 3 (str.len t))) (> (str.len t) 4)))
(check-sat)(get-value (s t))(pop)
(push)
(assert (and (= (+ (* x x x) (* y y)) 3) (= (* x y y) (+ x 0.25))))
(check-sat)(get-value (x y (+ x y)))(pop)
(assert (and (= (set.card names) 4) (set.member s names) (not (set.member "a" names))))
(check-sat)(get-value (s names))
"""


def test_every_process_finds_the_same_models(monkeypatch, tmp_path):
    (path := tmp_path / "script.smt2").write_text(SCRIPT)
    outputs = set()
    for seed in "123":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(tollens(path).stdout)
    (output,) = outputs
    assert output.split("\n").count("sat") == 3
