import io.jbinder.tests.guest.Stay;
import net.openhft.chronicle.queue.ChronicleQueue;

/** Uses JBinder between writing to a Chronicle Queue and reading from it. */
public class BesideChronicle {
    public static void main(String[] args) throws Exception {
        try (ChronicleQueue queue = ChronicleQueue.single("queue")) {
            queue.createAppender().writeText("the neighbour works");
            Stay.main(args);
            System.out.println(queue.createTailer().readText());
        }
    }
}
