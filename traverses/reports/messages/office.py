"""Why a step of the office's work cannot be taken."""

MESSAGES = {
    "settings_changed_meanwhile": (
        "someone has changed this while you were editing: {changes}; save again to replace it with yours"
    ),
    "reason_needed": "give a reason",
    "comment_needed": "say what is to be put right",
    "approval_needs_reason": (
        "this run has not passed its checks, so approving it needs a written reason, which every report will show"
    ),
    "own_run": (
        "nobody approves a run that they made or submitted; ask a colleague, or have an administrator allow it in the "
        "office's settings"
    ),
    "not_a_supervisor": "only a supervisor or an administrator can do this",
    "not_an_administrator": "only an administrator can do this",
    "project_archived": "this project is archived; restore it to change anything",
    "already_submitted": "this run is already waiting for review, or approved",
    "already_decided": "{user} has already dealt with this submission; nothing was changed",
    "not_approved": "only an approved run can be published or adopted",
    "already_published": "this run is already published as revision {revision}",
    "publication_withdrawn": "this revision is withdrawn",
    "has_approved_run": "this holds an approved run, and approved runs are kept; archive the project instead",
    "has_work_under_way": "a job is still at work on this project; wait for it, or cancel it",
    "last_administrator": "the office needs an active administrator; make someone else one first",
    "invitation_closed": "this link has been used, has expired or was revoked; ask for a new one",
    "not_in_result": "the run has computed no point {points:list}; correct the names",
    "nothing_to_adopt": "the run has no new point with coordinates",
    "other_system": "the two projects have different coordinate systems, and Surveyweb does not transform between them",
    "adoption_conflict": (
        "the project already has {points:list} as control with other coordinates; change or delete those stations "
        "first, or leave the points out"
    ),
    "row_correlated": "this observation is correlated with others; exclude it from the computation instead",
    "row_excluded": '"{computation}" excludes an observation of this row; include it there first',
    "role_changed_meanwhile": 'someone has changed the role of "{point}" meanwhile; open the roles again',
    "has_waiting_run": "a run is waiting for review; have it taken back or returned first",
    "adoption_local": (
        "the run's origin or north is arbitrary, so its points do not fit the project's other control; tie the survey "
        "to that control, or adopt them into a project of their own"
    ),
    "no_such_observation": "the run has no such observation",
    "no_sight_there": "no sight stands in this line or after it; correct the number",
    "no_such_target": 'no sight to "{point}" stands here; correct the name or the line',
    "line_needed": '"{text}" is not a line number; correct it',
    "edit_incomplete": 'the change of "{text}" is filled in by half; complete or clear it',
    "plan_too_large": "a plan holds at most {points} stations and {sights} sights; start another",
    "plan_place_impossible": "these coordinates lie on no map; correct them",
    "plan_control_stays": '"{point}" is a control point, and stays where it is; choose another name',
    "plan_point_unknown": 'the plan has no point "{point}"; add it first, or correct the name',
    "job_time": "it took longer than the {minutes} minutes that a job may take, and was stopped; nothing was stored",
    "job_memory": "it needed more than the {megabytes} MB that a job may use, and was stopped; nothing was stored",
    "job_lost": "its worker stopped twice before it was done; nothing was stored",
    "job_error": "it ended in an error, which the server's log records; nothing was stored",
}
