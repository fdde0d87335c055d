from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from tests.faults.support import small_run


def test_of_two_approvals_at_once_one_counts(site):
    maker = site.serve("--no-worker")
    first = site.visitor(1)
    # Two servers, so that nothing but the database stands between them.
    site.serve("--no-worker")
    supervisors, barrier = {"person1": first, "person2": site.visitor(2)}, Barrier(2)

    def approve(name, review):
        barrier.wait()
        return "already dealt with" not in supervisors[name].submit(review, decision="approve", comment=name)[1]

    for done in range(1, 7):
        review = maker.post(f"{small_run(maker)}runs/1/submit/", note="")
        with ThreadPoolExecutor(2) as pool:
            told = dict(zip(supervisors, pool.map(approve, supervisors, [review] * 2), strict=True))
        [(comment, name)] = site.sql(
            "SELECT comment, username FROM traverses_review JOIN traverses_user ON traverses_user.id = decided_by_id "
            f"WHERE status = 'approved' AND traverses_review.id = {review.split('/')[2]}"
        )
        assert [one for one, succeeded in told.items() if succeeded] == [name] == [comment]
        assert site.count("event", "action = 'approved'") == done
