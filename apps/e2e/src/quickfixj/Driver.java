import java.io.BufferedReader;
import java.io.InputStreamReader;
import quickfix.*;

/**
 * A stock QuickFIX/J initiator, worked through standard input and output.
 * Arguments: a settings file, then KEY=VALUE overrides. Each line in is a message to send, as in 35=D|11=A|.
 * Each line out is "logon", or "sent" or "took" and a message. "took" means that it passed validation.
 */
public class Driver extends ApplicationAdapter {
  public static void main(String[] args) throws Exception {
    SessionSettings file = new SessionSettings(args[0]);
    java.util.Properties merged = file.getSessionProperties(file.sectionIterator().next(), true);
    for (int i = 1; i < args.length; i++) merged.setProperty(args[i].split("=")[0], args[i].split("=", 2)[1]);
    SessionID id = new SessionID("FIX.4.2", merged.getProperty("SenderCompID"), merged.getProperty("TargetCompID"));
    SessionSettings settings = new SessionSettings();
    merged.forEach((key, value) -> settings.setString(id, (String) key, (String) value));

    new SocketInitiator(
            new Driver(), new FileStoreFactory(settings), settings, new FileLogFactory(settings), new DefaultMessageFactory())
        .start();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      Session session = Session.lookupSession(id);
      Message message = new Message();
      String wire = ("8=FIX.4.2|9=0|" + line + "10=000|").replace('|', '\001');
      message.fromString(wire, session.getDataDictionary(), false);
      session.send(message);
    }
    System.exit(0);
  }

  private static void print(String what, Message message) {
    System.out.println(what + " " + message.toString().replace('\001', '|'));
  }

  @Override public void onLogon(SessionID id) { System.out.println("logon"); }
  @Override public void toAdmin(Message message, SessionID id) { print("sent", message); }
  @Override public void toApp(Message message, SessionID id) { print("sent", message); }
  @Override public void fromAdmin(Message message, SessionID id) { print("took", message); }
  @Override public void fromApp(Message message, SessionID id) { print("took", message); }
}
