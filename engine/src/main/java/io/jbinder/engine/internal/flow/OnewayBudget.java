package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.Signals;

/** The oneway calls that one peer has yet to finish. Guarded by its outbox's pen. */
final class OnewayBudget {
    /** A steady stream runs the budget low again and again, and each report is a stack trace. */
    private static final long REPORT_INTERVAL_NS = 60_000_000_000L;

    private final Signals signals;
    private final int regionSize;
    private long sent;
    private long done;
    private boolean suspect;
    private boolean reportDue;
    private long nextReportNs = System.nanoTime();

    OnewayBudget(Signals signals, int regionSize) {
        this.signals = signals;
        this.regionSize = regionSize;
    }

    /** Reads the peer's progress, and so a cache line that it keeps writing, only when the budget looks low. */
    boolean hasRoom(long footprint) {
        long charge = Limits.onewayCharge(footprint);
        if (isLow(sent - done + charge)) {
            refresh();
        }
        return Limits.onewaysFit(sent - done + charge, regionSize);
    }

    /** Whether brief records in this much of the ring would leave it far from low, by what the peer last said. */
    boolean isAmpleFor(int ringBytes) {
        boolean ample = !isLow(sent - done + Limits.onewayCharges(ringBytes / BriefLayout.PAYLOAD, ringBytes));
        if (!ample) {
            refresh();
        }
        suspect &= !ample;
        return ample;
    }

    void chargeWithinAmple(long charges) {
        sent += charges;
    }

    void charge(long footprint) {
        sent += Limits.onewayCharge(footprint);
        boolean low = isLow(sent - done);
        reportDue |= low && !suspect && System.nanoTime() - nextReportNs >= 0;
        suspect = low;
    }

    void refund(long footprint) {
        sent -= Limits.onewayCharge(footprint);
    }

    boolean isSuspect() {
        return suspect;
    }

    /** True once for each spell in which the budget is low. A hint without the lock, and exact with it. */
    boolean isReportDue() {
        return reportDue;
    }

    void markReported() {
        reportDue = false;
        nextReportNs = System.nanoTime() + REPORT_INTERVAL_NS;
    }

    long bytesOutstanding() {
        return Limits.onewayBytes(sent - signals.peerOnewaysDone());
    }

    private void refresh() {
        long reported = signals.peerOnewaysDone();
        if (!Limits.onewaysFit(sent - reported, regionSize)) {
            throw new ProtocolException("a count of finished oneway calls that were never made");
        }
        done = reported;
    }

    /** Under a tenth of the region is left of the half that oneway calls may hold, or a fifth of their number. */
    private boolean isLow(long outstanding) {
        return Limits.onewayBytes(outstanding) > regionSize / 2 - regionSize / 10
                || Limits.onewayCount(outstanding) > Limits.ONEWAYS - Limits.ONEWAYS / 5;
    }
}
