package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.NodeTable;
import io.jbinder.engine.internal.objects.RefTable;
import io.jbinder.engine.internal.objects.Translator;

/** The parts of a process from which each of its inboxes is built. */
public record Reception(
        NodeTable nodes,
        RefTable refs,
        Translator translator,
        Chains chains,
        Invoker invoker,
        Scheduler scheduler,
        Admission admission,
        TransactionLog log,
        ProcessConfig.WaitMode waitMode) {}
