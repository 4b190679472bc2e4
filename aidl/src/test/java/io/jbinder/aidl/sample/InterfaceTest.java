package io.jbinder.aidl.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.Binder;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class InterfaceTest {
    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    private static final class Studio extends IStudio.Default {
        @Override
        public Drawing redraw(Drawing drawing, Shape shape, Map<String, int[]> counts) {
            shape.setNames(List.of(drawing.title));
            counts.put("new", counts.remove("old"));
            return drawing;
        }

        @Override
        public int[][] transpose(int[][] m, Point[] diagonal) {
            Arrays.setAll(diagonal, i -> new Point(m[i][i]));
            return new int[][] {{m[0][0], m[1][0]}, {m[0][1], m[1][1]}};
        }

        @Override
        public List<IStudio> twice(IStudio[] studios) {
            return Arrays.asList(studios[0], studios[0], studios[1]);
        }
    }

    private IStudio remoteStudio() throws RemoteException {
        return IStudio.Stub.asInterface(processes.serve(new IStudio.Delegator(new Studio())));
    }

    @Test
    void outArgumentsAreFilled() throws RemoteException {
        IStudio studio = remoteStudio();
        Shape shape = new Shape();
        Map<String, int[]> counts = new HashMap<>(Map.of("old", new int[] {1}));
        Point[] diagonal = new Point[2];

        assertThat(studio.redraw(new Drawing(), shape, counts)).isEqualTo(new Drawing());
        assertThat(studio.transpose(new int[][] {{1, 2}, {3, 4}}, diagonal)).isDeepEqualTo(new int[][] {{1, 3}, {2, 4}
        });
        studio.fill(null);

        assertThat(shape).isEqualTo(Shape.names(List.of("untitled")));
        assertThat(counts).containsOnlyKeys("new");
        assertThat(counts.get("new")).containsExactly(1);
        assertThat(diagonal).containsExactly(new Point(1), new Point(4));
    }

    @Test
    void anOutArrayHasALimit() throws RemoteException {
        IStudio studio = remoteStudio();
        assertThatThrownBy(() -> studio.fill(new long[(2 << 20) + 1]))
                .isInstanceOf(BadParcelableException.class)
                .hasMessageContaining("over the limit of 2097152");
    }

    @Test
    void anInterfaceThatComesHomeIsTheObjectItself() throws RemoteException {
        IStudio local = new IStudio.Delegator(new Studio());
        assertThat(remoteStudio().twice(new IStudio[] {local, null})).containsExactly(local, local, null);
    }

    @Test
    void aServiceTellsItsVersion() throws RemoteException {
        IStudio studio = remoteStudio();
        assertThat(studio.getInterfaceVersion()).isEqualTo(3);
        assertThat(studio.getInterfaceHash()).isEqualTo("c0ffee");
        processes.server.close();
        assertThat(studio.getInterfaceVersion()).as("remembered").isEqualTo(3);
    }

    @Test
    void aMethodThatAnOldServiceLacksFailsOrGoesToTheDefault() throws RemoteException {
        IBinder old = processes.serve(new Versions.IOld.Stub() {
            @Override
            public int first() {
                return 1;
            }
        });
        Versions.INew newer = Versions.INew.Stub.asInterface(old);

        assertThat(old.getInterfaceDescriptor()).isEqualTo("sample.IGrowing");
        assertThat(newer.first()).isEqualTo(1);
        assertThatThrownBy(() -> newer.second(2))
                .isInstanceOf(RemoteException.class)
                .hasMessage("Method second is unimplemented.");
        Versions.INew.Stub.setDefaultImpl(new Versions.INew.Default() {
            @Override
            public int second(int value) {
                return -value;
            }
        });
        assertThat(newer.second(2)).isEqualTo(-2);
        assertThatThrownBy(() -> IStudio.Stub.asInterface(old).add(1, 2, false)).isInstanceOf(SecurityException.class);
    }

    @Test
    void permissionsAreCheckedBeforeTheMethodRuns() throws RemoteException {
        IStudio.IVault vault = IStudio.IVault.Stub.asInterface(processes.serve(new IStudio.IVault.Stub() {
            @Override
            protected boolean callerHasPermission(String permission) {
                return permission.equals("AUDITOR");
            }

            @Override
            public String open() {
                return "gold";
            }

            @Override
            public void empty() {
                throw new AssertionError();
            }
        }));
        assertThat(vault.open()).isEqualTo("gold");
        assertThatThrownBy(vault::empty)
                .isInstanceOf(SecurityException.class)
                .hasMessage("Access denied, requires: OWNER");
    }

    @Test
    void flagsFollowTheDeclaration() throws RemoteException {
        AtomicInteger seen = new AtomicInteger();
        Binder spy = new Binder() {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
                seen.set(flags);
                if (reply != null) {
                    reply.writeNoException();
                }
                return true;
            }
        };
        IStudio.IVault.Stub.asInterface(spy).empty();
        assertThat(seen).hasValue(IBinder.FLAG_CLEAR_BUF);
        IStudio.Stub.asInterface(spy).drop(1, 2);
        assertThat(seen).hasValue(IBinder.FLAG_ONEWAY);
    }
}
