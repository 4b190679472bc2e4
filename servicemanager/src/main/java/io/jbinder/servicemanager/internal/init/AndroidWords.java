package io.jbinder.servicemanager.internal.init;

import java.util.Set;

/** The options and commands of Android's init that have no meaning here. They draw a warning; other words a fault. */
final class AndroidWords {
    static final Set<String> OPTIONS = words("""
            capabilities console enter_namespace file gentle_kill ioprio keycodes memcg.limit_in_bytes
            memcg.limit_percent memcg.limit_property memcg.soft_limit_in_bytes memcg.swappiness namespace
            oom_score_adjust override priority reboot_on_failure restart_period rlimit seclabel shared_kallsyms
            shutdown sigstop socket stdio_to_kmsg task_profiles timeout_period updatable writepid""");

    static final Set<String> COMMANDS = words("""
            bootchart chmod chown class_reset class_reset_post_data class_restart class_start class_start_post_data
            class_stop copy copy_per_line domainname enable enter_default_mount_ns exec exec_background exec_start
            export hostname ifup init_user0 insmod installkey interface_restart interface_start interface_stop
            load_exports load_persist_props load_system_props loglevel mark_post_data mkdir mount mount_all
            perform_apex_config readahead remount_userdata restart restorecon restorecon_recursive rm rmdir setprop
            setrlimit start stop swapoff swapon_all symlink sysclktz trigger umount umount_all update_linker_config
            verity_update_state wait wait_for_prop write""");

    private AndroidWords() {}

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+", -1));
    }
}
