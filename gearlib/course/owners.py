"""Which student a returned file is from, and whose handout it holds."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import PurePosixPath

from gearlib.course.hand_ins import HandIn
from gearlib.course.handouts import mark_of, shown_data
from gearlib.course.key import Key
from gearlib.course.listings import Listing
from gearlib.course.roster import Roster
from gearlib.course.submissions import Submission
from gearlib.errors import InputError
from gearlib.tables.cells import folded


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", folded(name))


def _spellings(name: str) -> set[str]:
    """The letters of a name, whichever part comes first. Canvas leaves out those that are not ASCII."""
    found = set()
    for spelt in (name, name.encode("ascii", "ignore").decode()):
        words = [_letters(word) for word in re.split(r"[\s,]+", spelt)]
        found |= {"".join(words[n:] + words[:n]) for n in range(len(words))}
    return found - {""}


class Directory:
    """The students of a key, by everything that a file may call them."""

    def __init__(self, key: Key) -> None:
        self._key = key
        self._by_name, self._by_login, self._by_number, self._by_data = (
            defaultdict[str, set[str]](set) for _ in "1234"
        )
        for id_, (student, own) in key.students.items():
            account = key.listing.accounts.get(id_, {})
            for name in _spellings(student.name) | _spellings(account.get("name", "")):
                self._by_name[name].add(id_)
            logins = (id_, *(account.get(role, "") for role in ("login", "student_id", "email")))
            for login in {folded(one).lstrip("#") for whole in logins for one in (whole, whole.partition("@")[0])} - {
                ""
            }:
                self._by_login[login].add(id_)
            if number := re.sub(r"\D", "", account.get("participant") or account.get("number", "")):
                self._by_number[number].add(id_)
            self._by_data[" ".join(f"{value:.12g}" for value in shown_data(key.assignment, own.data).values())].add(id_)

    def is_listed(self, hand_in: HandIn) -> bool:
        """By the platform's own number, or Blackboard's user name."""
        known = self.senders(hand_in, False) if hand_in.platform == "Blackboard" else hand_in.account in self._by_number
        return hand_in.platform == self._key.listing.platform and bool(known)

    def senders(self, hand_in: HandIn, by_number: bool) -> set[str]:
        """More than one if the platform gives only a name, and students share it. `by_number` says that the list has
        the download's numbers, so that a namesake under another number is somebody else.
        """
        if hand_in.platform == "Blackboard":  # a title and a user name may both hold underscores
            parts = folded(hand_in.account).split("_")
            endings = (self._by_login.get("_".join(parts[n:])) for n in range(1, len(parts)))
            return next(filter(None, endings), set())
        if hand_in.platform == self._key.listing.platform and hand_in.account in self._by_number:
            return self._by_number[hand_in.account]
        return set() if by_number else self._by_name.get(_letters(hand_in.name), set())

    def of_folder(self, path: PurePosixPath) -> str | None:
        """The student after whom a folder on the way is named."""
        for part in path.parts[:-1]:
            by_id = self._key.by_slug.get(part.casefold())
            if len(found := {by_id.id} if by_id and len(part) > 2 else self._by_name.get(_letters(part), set())) == 1:
                return next(iter(found))
        return None

    def in_name(self, path: PurePosixPath) -> str | None:
        """The id in a file's name, to which a platform or a browser may have added."""
        stem, key = path.stem.casefold(), self._key
        found = [
            student
            for slug, student in key.by_slug.items()
            if slug in stem and re.search(rf"(?<![^\W_]){re.escape(slug)}(?![^\W_])", stem)
        ]
        found = [s for s in found if key.file_stem(s).casefold() in stem] or (found if len(found) == 1 else [])
        return max(found, key=lambda student: len(student.slug)).id if found else None

    def holder(self, submission: Submission) -> str | None:
        """Whose handout this is: by its stamp, or, where Colab has dropped that, by its data and its heading."""
        key = self._key
        if stamp := submission.stamp:
            if (id_ := str(stamp.get("id", ""))) not in key.students:
                raise InputError("", "this is the handout of somebody who is not in this class")
            if stamp.get("mark") != mark_of(key.name, key.assignment, key.students[id_][1].data):
                raise InputError("", "this is another assignment, or was set with another seed")
            return id_
        names = [datum.name for datum in key.assignment.data if not datum.hidden]
        if submission.data and not submission.data.keys() & set(names) and names:
            raise InputError("", "this is another assignment, or was set with another seed")
        same_data = self._by_data.get(" ".join(submission.data.get(name, "").strip() for name in names), set())
        if len(same_data) == 1:
            return next(iter(same_data))
        return submission.id if submission.id in (same_data or key.students) else None

    def listing_from(self, roster: Roster) -> tuple[Listing, list[str]]:
        """A platform's list, for a class that was set from another; and its students who are not in the key."""
        theirs, unknown = roster.listing, []
        listing = Listing(theirs.platform, theirs.headings, theirs.items)
        for student in roster.students:
            account = theirs.accounts[student.id]
            logins: Iterable[str] = (account.get(role, "") for role in ("student_id", "login", "email"))
            guesses = [self._by_login.get(folded(one).lstrip("#")) for one in logins]
            guesses.append(self._by_name.get(_letters(student.name)))
            if theirs.platform == self._key.listing.platform:
                guesses.insert(0, self._by_login.get(folded(student.id)))
            found = next((ids for ids in guesses if ids and len(ids) == 1), None)
            if found and found.isdisjoint(listing.accounts):
                listing.accounts[next(iter(found))] = account
            else:
                unknown.append(student.called)
        return listing, unknown
