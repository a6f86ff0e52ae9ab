"""What must hold. These use only what an application can see of the client, and what the venue knows."""

from . import agreement, messages

AFTER_EACH_STEP = (messages.nothing_not_sent_was_acted_on,)
WHEN_SETTLED = (
    *AFTER_EACH_STEP,
    messages.every_report_was_delivered,
    messages.every_cancel_arrived_or_was_reported,
    agreement.the_books_are_the_venues,
    agreement.the_order_book_is_the_venues,
    agreement.read_state_agrees,
)
