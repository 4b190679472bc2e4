package io.jbinder.servicemanager.internal.init;

import java.util.Map;
import java.util.Set;

/** The options and commands of Android's init that have no meaning here. They draw a warning; other words a fault. */
final class AndroidWords {
    static final Set<String> OPTIONS = words("""
            console file gentle_kill keycodes reboot_on_failure restart_period shared_kallsyms shutdown sigstop socket
            stdio_to_kmsg updatable""");

    /** Options that confine a service on Android, and what it lacks here. */
    static final Map<String, String> CONFINEMENTS = Map.ofEntries(
            Map.entry("seclabel", "its SELinux label"),
            Map.entry("namespace", "namespaces of its own"),
            Map.entry("enter_namespace", "entering that namespace"),
            Map.entry("memcg.limit_in_bytes", "that memory limit"),
            Map.entry("memcg.limit_percent", "that memory limit"),
            Map.entry("memcg.limit_property", "that memory limit"),
            Map.entry("memcg.soft_limit_in_bytes", "that memory limit"),
            Map.entry("memcg.swappiness", "that limit on swapping"),
            Map.entry("task_profiles", "the limits of those profiles"),
            Map.entry("writepid", "the limits of those control groups"),
            Map.entry("timeout_period", "a time limit"));

    /** Today's, and then those of earlier releases, which devices' files still have. */
    static final Set<String> COMMANDS = words("""
            bootchart chmod chown class_reset class_reset_post_data class_restart class_start class_start_post_data
            class_stop copy copy_per_line domainname enable enter_default_mount_ns exec exec_background exec_start
            export hostname ifup init_user0 insmod installkey interface_restart interface_start interface_stop
            load_exports load_persist_props load_system_props loglevel mark_post_data mkdir mount mount_all
            perform_apex_config readahead remount_userdata restart restorecon restorecon_recursive rm rmdir setprop
            setrlimit start stop swapoff swapon_all symlink sysclktz trigger umount umount_all update_linker_config
            verity_update_state wait wait_for_prop write

            bootchart_init chdir chroot createuserkey device exec_reboot_on_failure execonce finish_userspace_reboot
            load_all_props parse_apex_configs powerctl selinux_reload_policy setcon setenforce setkey setsebool
            setup_runtime_bionic verity_load_state""");

    private AndroidWords() {}

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+", -1));
    }
}
