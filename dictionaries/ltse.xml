<?xml version="1.0" encoding="UTF-8"?>
<!-- Stock QuickFIX loads this file and ignores the extra attributes, which docs/adding-a-venue.md explains. -->
<fix type="FIX" major="4" minor="2" servicepack="0" title="LTSE 1.4.3">
  <header>
    <field name="BeginString" required="Y"/>
    <field name="BodyLength" required="Y"/>
    <field name="MsgType" required="Y"/>
    <field name="SenderCompID" required="Y"/>
    <field name="TargetCompID" required="Y"/>
    <field name="MsgSeqNum" required="Y"/>
    <field name="PossDupFlag" required="N"/>
    <field name="PossResend" required="N"/>
    <field name="SendingTime" required="Y"/>
    <field name="OrigSendingTime" required="N"/>
    <field name="OnBehalfOfCompID" required="N"/>
  </header>
  <trailer>
    <field name="CheckSum" required="Y"/>
  </trailer>
  <messages>
    <message name="Logon" msgtype="A" msgcat="admin" direction="both" section="Logon" doc="opens the session.">
      <field name="EncryptMethod" required="Y"/>
      <field name="HeartBtInt" required="Y"/>
    </message>
    <message name="Heartbeat" msgtype="0" msgcat="admin" direction="both" section="Heartbeat" doc="shows that the connection is alive.">
      <field name="TestReqID" required="N"/>
    </message>
    <message name="TestRequest" msgtype="1" msgcat="admin" direction="both" section="Test Request" doc="asks for a Heartbeat.">
      <field name="TestReqID" required="Y"/>
    </message>
    <message name="ResendRequest" msgtype="2" msgcat="admin" direction="both" section="Resend Request" doc="asks for messages that were missed.">
      <field name="BeginSeqNo" required="Y"/>
      <field name="EndSeqNo" required="Y"/>
    </message>
    <message name="Reject" msgtype="3" msgcat="admin" direction="both" section="Session Reject" doc="a message broke a session rule and was not processed.">
      <field name="RefSeqNum" required="Y"/>
      <field name="RefTagID" required="N"/>
      <field name="RefMsgType" required="N"/>
      <field name="SessionRejectReason" required="N"/>
      <field name="Text" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
    </message>
    <message name="SequenceReset" msgtype="4" msgcat="admin" direction="both" section="Sequence Reset" doc="moves the expected sequence number forward.">
      <field name="GapFillFlag" required="N"/>
      <field name="NewSeqNo" required="Y"/>
    </message>
    <message name="Logout" msgtype="5" msgcat="admin" direction="both" section="Logout" doc="ends the session.">
      <field name="Text" required="N"/>
    </message>
    <message name="TradingSessionStatus" msgtype="h" msgcat="app" direction="in" section="System Event Message" doc="the trading day starts or ends.">
      <field name="TradingSessionID" required="Y"/>
      <field name="TradSesStatus" required="Y"/>
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app" direction="out" section="Single Order" doc="a new market or limit order.">
      <field name="Account" required="N"/>
      <field name="ClOrdID" required="Y"/>
      <field name="ExecInst" required="Y" default="i"/>
      <field name="HandlInst" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="Price" required="N"/>
      <field name="OrderCapacity" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="TimeInForce" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="MinQty" required="N"/>
      <field name="LocateReqd" required="N"/>
      <field name="AntiInternalizationGroupID" required="N"/>
      <field name="ExpireTime" required="N"/>
      <field name="Text" required="N"/>
    </message>
    <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app" direction="out" section="Order Cancel / Replace Request" doc="changes an order's quantity or price.">
      <field name="ClOrdID" required="Y"/>
      <field name="ExecInst" required="Y" default="i"/>
      <field name="HandlInst" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrderCapacity" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="TimeInForce" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="Price" required="N"/>
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app" direction="out" section="Order Cancel Request" doc="cancels what remains of an order.">
      <field name="ClOrdID" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="TransactTime" required="Y"/>
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app" direction="in" section="Order Cancel Request Reject" doc="a cancel or replace found no open order.">
      <field name="ClOrdID" required="Y"/>
      <field name="OrderID" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="CxlRejReason" required="N"/>
      <field name="CxlRejResponseTo" required="Y"/>
      <field name="Text" required="N"/>
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app" direction="in" section="Execution Report" doc="an order was accepted, filled, changed, cancelled or rejected, or a fill was busted.">
      <field name="Account" required="N"/>
      <field name="AvgPx" required="Y"/>
      <field name="ClOrdID" required="Y"/>
      <field name="CumQty" required="Y"/>
      <field name="ExecID" required="Y"/>
      <field name="ExecInst" required="Y"/>
      <field name="ExecRefID" required="N"/>
      <field name="ExecTransType" required="Y"/>
      <field name="LastMkt" required="N"/>
      <field name="LastPx" required="N"/>
      <field name="LastShares" required="N"/>
      <field name="OrderID" required="Y"/>
      <field name="OrderQty" required="N"/>
      <field name="OrdStatus" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="Price" required="N"/>
      <field name="OrderCapacity" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="Text" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="TransactTime" required="Y"/>
      <field name="TradeDate" required="N"/>
      <field name="OrdRejReason" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="ExecType" required="Y"/>
      <field name="LeavesQty" required="Y"/>
      <field name="TradeLiquidityIndicator" required="N"/>
    </message>
  </messages>
  <components/>
  <fields>
    <field number="1" name="Account" type="STRING" maxlength="16" doc="your own account label."/>
    <field number="6" name="AvgPx" type="PRICE" doc="the average price of the order's fills."/>
    <field number="7" name="BeginSeqNo" type="SEQNUM" min="1" doc="the first sequence number to send again."/>
    <field number="8" name="BeginString" type="STRING" doc="the FIX version."/>
    <field number="9" name="BodyLength" type="LENGTH" doc="the number of bytes between this field and CheckSum."/>
    <field number="10" name="CheckSum" type="STRING" doc="the sum of all earlier bytes modulo 256."/>
    <field number="11" name="ClOrdID" type="STRING" maxlength="20" doc="your id for this request, unique for the session and day."/>
    <field number="14" name="CumQty" type="QTY" whole="Y" doc="shares filled so far."/>
    <field number="16" name="EndSeqNo" type="SEQNUM" min="0" doc="the last sequence number to send again; 0 for all."/>
    <field number="17" name="ExecID" type="STRING" doc="the exchange's id for this report."/>
    <field number="18" name="ExecInst" type="CHAR" doc="how the order may trade.">
      <value enum="f" description="INTERMARKET_SWEEP" doc="An intermarket sweep order (ISO): a limit IOC without MinQty."/>
      <value enum="i" description="LTSE_ONLY" doc="Trades on LTSE alone."/>
    </field>
    <field number="19" name="ExecRefID" type="STRING" doc="on a bust, the ExecID of the fill that is undone."/>
    <field number="20" name="ExecTransType" type="CHAR" doc="whether this report is new or undoes an earlier one.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="CANCEL" doc="A bust."/>
    </field>
    <field number="21" name="HandlInst" type="CHAR" doc="always automated.">
      <value enum="1" description="AUTOMATED"/>
    </field>
    <field number="30" name="LastMkt" type="EXCHANGE" doc="where this fill traded."/>
    <field number="31" name="LastPx" type="PRICE" doc="the price of this fill."/>
    <field number="32" name="LastShares" type="QTY" whole="Y" doc="the size of this fill."/>
    <field number="34" name="MsgSeqNum" type="SEQNUM" min="1" doc="this message's sequence number."/>
    <field number="35" name="MsgType" type="STRING" doc="the kind of message."/>
    <field number="36" name="NewSeqNo" type="SEQNUM" min="1" doc="the next sequence number that the sender will use."/>
    <field number="37" name="OrderID" type="STRING" doc="the exchange's id for the order."/>
    <field number="38" name="OrderQty" type="QTY" whole="Y" min="1" max="10000000" doc="the order's total size in shares."/>
    <field number="39" name="OrdStatus" type="CHAR" doc="the order's state.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIALLY_FILLED"/>
      <value enum="2" description="FILLED"/>
      <value enum="4" description="CANCELLED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="8" description="REJECTED"/>
    </field>
    <field number="40" name="OrdType" type="CHAR" doc="market or limit.">
      <value enum="1" description="MARKET"/>
      <value enum="2" description="LIMIT"/>
    </field>
    <field number="41" name="OrigClOrdID" type="STRING" maxlength="20" doc="the ClOrdID of the order to change."/>
    <field number="43" name="PossDupFlag" type="BOOLEAN" doc="set when this sequence number may have been sent before."/>
    <field number="44" name="Price" type="PRICE" doc="the limit, in cents from $1.00 up and in hundredths of a cent below."/>
    <field number="45" name="RefSeqNum" type="SEQNUM" doc="the sequence number of the rejected message."/>
    <field number="47" name="OrderCapacity" type="CHAR" doc="on whose behalf you trade.">
      <value enum="A" description="AGENCY"/>
      <value enum="P" description="PRINCIPAL"/>
      <value enum="R" description="RISKLESS_PRINCIPAL"/>
    </field>
    <field number="49" name="SenderCompID" type="STRING" doc="who sends the message."/>
    <field number="52" name="SendingTime" type="UTCTIMESTAMP" doc="when the message was sent."/>
    <field number="54" name="Side" type="CHAR" doc="buy or sell. Short sales need locate_reqd=False.">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL" doc="A long sale."/>
      <value enum="5" description="SELL_SHORT"/>
      <value enum="6" description="SELL_SHORT_EXEMPT"/>
    </field>
    <field number="55" name="Symbol" type="STRING" doc="the ticker, root and suffix together, in Nasdaq form."/>
    <field number="56" name="TargetCompID" type="STRING" doc="who the message is for."/>
    <field number="58" name="Text" type="STRING" doc="free text; on a reject, the reason."/>
    <field number="59" name="TimeInForce" type="CHAR" doc="how long the order lives.">
      <value enum="0" description="DAY" doc="The regular session, 9:30 to 16:00."/>
      <value enum="3" description="IOC" doc="What does not trade at once is cancelled."/>
      <value enum="5" description="GTX" doc="From 9:30 into extended hours."/>
      <value enum="6" description="GTT" doc="Until expire_time."/>
      <value enum="M" description="SYSTEM_HOURS" doc="8:00 to 17:00."/>
    </field>
    <field number="60" name="TransactTime" type="UTCTIMESTAMP" doc="when the request or report was made."/>
    <field number="75" name="TradeDate" type="STRING" doc="on a bust, the trade's date or timestamp."/>
    <field number="97" name="PossResend" type="BOOLEAN" doc="set when the content may have been sent under another sequence number."/>
    <field number="98" name="EncryptMethod" type="INT" doc="always none.">
      <value enum="0" description="NONE"/>
    </field>
    <field number="102" name="CxlRejReason" type="INT" doc="why the cancel or replace failed.">
      <value enum="1" description="UNKNOWN_ORDER"/>
    </field>
    <field number="103" name="OrdRejReason" type="INT" doc="why the order was rejected.">
      <value enum="1" description="UNKNOWN_SYMBOL"/>
      <value enum="2" description="EXCHANGE_CLOSED"/>
      <value enum="5" description="UNKNOWN_ORDER"/>
    </field>
    <field number="108" name="HeartBtInt" type="INT" min="0" doc="seconds of silence before a Heartbeat."/>
    <field number="109" name="ClientID" type="STRING" doc="on a drop copy, the MPID of the session that entered the order."/>
    <field number="110" name="MinQty" type="QTY" whole="Y" min="0" doc="the least that an IOC order may fill; the exchange caps it at the order's size."/>
    <field number="112" name="TestReqID" type="STRING" doc="the text that the answering Heartbeat repeats."/>
    <field number="114" name="LocateReqd" type="BOOLEAN" values="N" doc="False on every short sale; True is never accepted."/>
    <field number="115" name="OnBehalfOfCompID" type="STRING" doc="on a drop copy, the session that entered the order."/>
    <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP" doc="when a resent message was first sent."/>
    <field number="123" name="GapFillFlag" type="BOOLEAN" doc="set when this stands in for messages that will not be sent again."/>
    <field number="126" name="ExpireTime" type="UTCTIMESTAMP" doc="when a GTT order ends."/>
    <field number="150" name="ExecType" type="CHAR" doc="what this report announces. A bust says CANCELLED too: see exec_trans_type.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIAL_FILL"/>
      <value enum="2" description="FILL"/>
      <value enum="4" description="CANCELLED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="8" description="REJECTED"/>
    </field>
    <field number="151" name="LeavesQty" type="QTY" whole="Y" doc="shares still open."/>
    <field number="336" name="TradingSessionID" type="STRING" doc="the trading session."/>
    <field number="340" name="TradSesStatus" type="INT" doc="whether the day starts or ends.">
      <value enum="2" description="START_OF_DAY" doc="Orders are accepted from now on."/>
      <value enum="3" description="END_OF_DAY" doc="No more requests or fills today."/>
    </field>
    <field number="354" name="EncodedTextLen" type="LENGTH" doc="the size of EncodedText."/>
    <field number="355" name="EncodedText" type="DATA" doc="the reason, in another encoding."/>
    <field number="371" name="RefTagID" type="INT" doc="the tag at fault."/>
    <field number="372" name="RefMsgType" type="STRING" doc="the type of the rejected message."/>
    <field number="373" name="SessionRejectReason" type="INT" doc="what was wrong.">
      <value enum="1" description="REQUIRED_TAG_MISSING"/>
      <value enum="4" description="TAG_WITHOUT_VALUE"/>
      <value enum="5" description="VALUE_INCORRECT"/>
      <value enum="6" description="INCORRECT_DATA_FORMAT"/>
      <value enum="9" description="COMP_ID_PROBLEM"/>
      <value enum="11" description="INVALID_MSG_TYPE"/>
      <value enum="99" description="ORDER_ON_DROP_COPY"/>
    </field>
    <field number="434" name="CxlRejResponseTo" type="CHAR" doc="which kind of request failed.">
      <value enum="1" description="CANCEL"/>
      <value enum="2" description="REPLACE"/>
    </field>
    <field number="7928" name="AntiInternalizationGroupID" type="STRING" doc="orders that share this never trade with each other; `--` is free to trade."/>
    <field number="9730" name="TradeLiquidityIndicator" type="CHAR" doc="whether this fill added or removed liquidity.">
      <value enum="A" description="ADDED"/>
      <value enum="R" description="REMOVED"/>
    </field>
  </fields>
</fix>
