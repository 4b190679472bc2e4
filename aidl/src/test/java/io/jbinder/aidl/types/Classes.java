package io.jbinder.aidl.types;

import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Plain classes in the styles that people and tools write. */
final class Classes {
    private Classes() {}

    /** As Kotlin compiles a data class. Its constructor has the fields in another order. */
    static final class Order {
        private final UUID id;
        private final boolean isUrgent;
        private final List<Page<Customer>> pages;

        Order(List<? extends Page<Customer>> pages, UUID id, boolean isUrgent) {
            this.id = id;
            this.isUrgent = isUrgent;
            this.pages = List.copyOf(pages);
        }

        UUID getId() {
            return id;
        }

        boolean isUrgent() {
            return isUrgent;
        }

        List<Page<Customer>> getPages() {
            return pages;
        }
    }

    abstract static class Entity<K> {
        private K key;

        K getKey() {
            return key;
        }

        void setKey(K key) {
            this.key = key;
        }
    }

    /** A bean, with an inherited generic field. */
    static class Customer extends Entity<Long> {
        final String kind = "customer";
        transient int cached;
        private boolean active;
        private boolean isRich;
        private String mNickname;

        boolean isActive() {
            return active;
        }

        Customer setActive(boolean active) {
            this.active = active;
            return this;
        }

        boolean isRich() {
            return isRich;
        }

        void setRich(boolean rich) {
            isRich = rich;
        }

        Optional<String> getNickname() {
            return Optional.ofNullable(mNickname);
        }

        void setNickname(String nickname) {
            mNickname = nickname;
        }
    }

    /** Generic and recursive, and filled partly by its constructor. */
    static class Page<T> {
        private final T item;
        Page<T> next;

        Page(T item) {
            this.item = item;
        }

        T item() {
            return item;
        }
    }

    static final class Point {
        final int x;
        final long y;

        Point(long y, int x) {
            this.x = x;
            this.y = y;
        }
    }

    static class Size {
        int width;
        int height;
    }

    static final class Cube extends Size {
        int depth;
    }

    sealed interface Payment {}

    static final class Cash implements Payment {}

    static final class Card implements Payment {
        YearMonth expiry;
    }
}
