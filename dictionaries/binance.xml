<?xml version="1.0" encoding="UTF-8"?>
<!-- Stock QuickFIX loads this file and ignores the extra attributes, which docs/adding-a-venue.md explains. -->
<fix type="FIX" major="4" minor="4" servicepack="0" title="Binance Spot" timestampdigits="6" session="complete">
  <header>
    <field name="BeginString" required="Y"/>
    <field name="BodyLength" required="Y"/>
    <field name="MsgType" required="Y"/>
    <field name="SenderCompID" required="Y"/>
    <field name="TargetCompID" required="Y"/>
    <field name="MsgSeqNum" required="Y"/>
    <field name="SendingTime" required="Y"/>
    <field name="RecvWindow" required="N"/>
  </header>
  <trailer>
    <field name="CheckSum" required="Y"/>
  </trailer>
  <messages>
    <message name="Heartbeat" msgtype="0" msgcat="admin" direction="both" section="Heartbeat" doc="shows that the connection is alive.">
      <field name="TestReqID" required="N"/>
    </message>
    <message name="TestRequest" msgtype="1" msgcat="admin" direction="both" section="TestRequest" doc="asks for a Heartbeat.">
      <field name="TestReqID" required="Y"/>
    </message>
    <message name="Reject" msgtype="3" msgcat="admin" direction="in" section="Reject" doc="a message or a connection was not processed.">
      <field name="RefSeqNum" required="N"/>
      <field name="RefTagID" required="N"/>
      <field name="RefMsgType" required="N"/>
      <field name="SessionRejectReason" required="N"/>
      <field name="ErrorCode" required="N"/>
      <field name="Text" required="N"/>
    </message>
    <message name="Logon" msgtype="A" msgcat="admin" direction="both" section="Logon" doc="opens the session.">
      <field name="EncryptMethod" required="Y"/>
      <field name="HeartBtInt" required="Y"/>
      <field name="RawDataLength" required="N"/>
      <field name="RawData" required="N"/>
      <field name="ResetSeqNumFlag" required="N"/>
      <field name="Username" required="N"/>
      <field name="MessageHandling" required="N"/>
      <field name="ResponseMode" required="N"/>
      <field name="DropCopyFlag" required="N"/>
      <field name="ExecutionReportType" required="N"/>
      <field name="SBESchemaID" required="N"/>
      <field name="SBESchemaVersion" required="N"/>
      <field name="UUID" required="N"/>
    </message>
    <message name="Logout" msgtype="5" msgcat="admin" direction="both" section="Logout" doc="ends the session.">
      <field name="Text" required="N"/>
    </message>
    <message name="News" msgtype="B" msgcat="app" direction="in" section="News" doc="the server is going into maintenance, and asks for a new connection.">
      <field name="Headline" required="Y"/>
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app" direction="out" section="NewOrderSingle" doc="a new order.">
      <field name="ClOrdID" required="Y"/>
      <component name="OrderTerms" required="Y"/>
      <field name="SOR" required="N"/>
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app" direction="in" section="ExecutionReport" doc="an order of the account was accepted, filled, amended, ended or rejected.">
      <field name="ExecID" required="N"/>
      <field name="ClOrdID" required="N"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="OrderQty" required="N"/>
      <field name="OrdType" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="ExecInst" required="N"/>
      <field name="Price" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="OrderCreationTime" required="N"/>
      <field name="MaxFloor" required="N"/>
      <field name="ListID" required="N"/>
      <field name="CashOrderQty" required="N"/>
      <field name="TargetStrategy" required="N"/>
      <field name="StrategyID" required="N"/>
      <field name="SelfTradePreventionMode" required="N"/>
      <field name="ExecType" required="Y"/>
      <field name="CumQty" required="Y"/>
      <field name="LeavesQty" required="N"/>
      <field name="CumQuoteQty" required="N"/>
      <field name="AggressorIndicator" required="N"/>
      <field name="TradeID" required="N"/>
      <field name="LastPx" required="N"/>
      <field name="LastQty" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="AllocID" required="N"/>
      <field name="MatchType" required="N"/>
      <field name="WorkingFloor" required="N"/>
      <field name="TrailingTime" required="N"/>
      <field name="WorkingIndicator" required="N"/>
      <field name="WorkingTime" required="N"/>
      <field name="PreventedMatchID" required="N"/>
      <field name="PreventedExecutionPrice" required="N"/>
      <field name="PreventedExecutionQty" required="N"/>
      <field name="TradeGroupID" required="N"/>
      <field name="CounterSymbol" required="N"/>
      <field name="CounterOrderID" required="N"/>
      <field name="PreventedQty" required="N"/>
      <field name="LastPreventedQty" required="N"/>
      <field name="SOR" required="N"/>
      <field name="ErrorCode" required="N"/>
      <field name="Text" required="N"/>
      <group name="NoMiscFees" required="N">
        <field name="MiscFeeAmt" required="Y"/>
        <field name="MiscFeeCurr" required="Y"/>
        <field name="MiscFeeType" required="Y"/>
      </group>
      <component name="Trigger" required="N"/>
      <component name="Peg" required="N"/>
      <field name="PeggedPrice" required="N"/>
      <field name="OrdRejReason" required="N"/>
      <field name="ExpiryReason" required="N"/>
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app" direction="out" section="OrderCancelRequest" doc="cancels an order, and with it any list that it belongs to; or cancels a list.">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="OrigClListID" required="N"/>
      <field name="ListID" required="N"/>
      <field name="Symbol" required="Y"/>
      <field name="CancelRestrictions" required="N"/>
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app" direction="in" section="OrderCancelReject" doc="a cancel failed.">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="OrigClListID" required="N"/>
      <field name="ListID" required="N"/>
      <field name="Symbol" required="Y"/>
      <field name="CancelRestrictions" required="N"/>
      <field name="CxlRejResponseTo" required="Y"/>
      <field name="ErrorCode" required="Y"/>
      <field name="Text" required="Y"/>
    </message>
    <message name="OrderCancelRequestAndNewOrderSingle" msgtype="XCN" msgcat="app" direction="out" neworder="sometimes" section="OrderCancelRequestAndNewOrderSingle" doc="cancels an order, and then places a new one.">
      <field name="OrderCancelRequestAndNewOrderSingleMode" required="Y"/>
      <field name="OrderRateLimitExceededMode" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="CancelClOrdID" required="N"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="ClOrdID" required="Y"/>
      <field name="CancelRestrictions" required="N"/>
      <component name="OrderTerms" required="Y"/>
    </message>
    <message name="OrderMassCancelRequest" msgtype="q" msgcat="app" direction="out" section="OrderMassCancelRequest" doc="cancels all of the account's orders in a symbol, whichever session placed them.">
      <field name="ClOrdID" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="MassCancelRequestType" required="Y"/>
    </message>
    <message name="OrderMassCancelReport" msgtype="r" msgcat="app" direction="in" section="OrderMassCancelReport" doc="accepts or rejects a mass cancel.">
      <field name="Symbol" required="Y"/>
      <field name="ClOrdID" required="Y"/>
      <field name="MassCancelRequestType" required="Y"/>
      <field name="MassCancelResponse" required="Y"/>
      <field name="MassCancelRejectReason" required="N"/>
      <field name="TotalAffectedOrders" required="N"/>
      <field name="ErrorCode" required="N"/>
      <field name="Text" required="N"/>
    </message>
    <message name="NewOrderList" msgtype="E" msgcat="app" direction="out" section="NewOrderList" doc="two or three orders that depend on each other.">
      <field name="ClListID" required="Y"/>
      <field name="ContingencyType" required="N"/>
      <field name="OPO" required="N"/>
      <group name="NoOrders" required="Y" entry="ListOrder" min="2" max="3">
        <field name="ClOrdID" required="Y"/>
        <component name="OrderTerms" required="Y"/>
        <group name="NoListTriggeringInstructions" required="N">
          <field name="ListTriggerType" required="Y"/>
          <field name="ListTriggerTriggerIndex" required="Y"/>
          <field name="ListTriggerAction" required="Y"/>
        </group>
      </group>
    </message>
    <message name="ListStatus" msgtype="N" msgcat="app" direction="in" section="ListStatus" doc="an order list of the account has changed.">
      <field name="Symbol" required="N"/>
      <field name="ListID" required="N"/>
      <field name="ClListID" required="N"/>
      <field name="OrigClListID" required="N"/>
      <field name="ContingencyType" required="N"/>
      <field name="ListStatusType" required="Y"/>
      <field name="ListOrderStatus" required="Y"/>
      <field name="ListRejectReason" required="N"/>
      <field name="OrdRejReason" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="ErrorCode" required="N"/>
      <field name="Text" required="N"/>
      <group name="NoOrders" required="N" entry="ListedOrder">
        <field name="ClOrdID" required="Y"/>
        <field name="Symbol" required="Y"/>
        <field name="OrderID" required="N"/>
        <group name="NoListTriggeringInstructions" required="N" entry="ReportedInstruction">
          <field name="ListTriggerType" required="Y"/>
          <field name="ListTriggerTriggerIndex" required="N"/>
          <field name="ListTriggerAction" required="N"/>
        </group>
        <field name="OrdRejReason" required="N"/>
        <field name="ErrorCode" required="N"/>
        <field name="Text" required="N"/>
      </group>
    </message>
    <message name="OrderAmendKeepPriorityRequest" msgtype="XAK" msgcat="app" direction="out" section="OrderAmendKeepPriorityRequest" doc="makes an order smaller, and leaves it its place in the queue.">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="Symbol" required="Y"/>
      <field name="OrderQty" required="N"/>
    </message>
    <message name="OrderAmendReject" msgtype="XAR" msgcat="app" direction="in" section="OrderAmendReject" doc="an amendment failed.">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="Symbol" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="ErrorCode" required="Y"/>
      <field name="Text" required="Y"/>
    </message>
    <message name="LimitQuery" msgtype="XLQ" msgcat="app" direction="out" section="LimitQuery" doc="asks how much of each rate limit is used.">
      <field name="ReqID" required="Y"/>
    </message>
    <message name="LimitResponse" msgtype="XLR" msgcat="app" direction="in" section="LimitResponse" doc="answers a LimitQuery.">
      <field name="ReqID" required="Y"/>
      <group name="NoLimitIndicators" required="Y">
        <field name="LimitType" required="Y"/>
        <field name="LimitCount" required="Y"/>
        <field name="LimitMax" required="Y"/>
        <field name="LimitResetInterval" required="N"/>
        <field name="LimitResetIntervalResolution" required="N"/>
      </group>
    </message>
    <message name="InstrumentListRequest" msgtype="x" msgcat="app" direction="out" section="InstrumentListRequest" doc="asks for the ticks and lot sizes of one symbol or of all.">
      <field name="InstrumentReqID" required="Y"/>
      <field name="InstrumentListRequestType" required="Y"/>
      <field name="Symbol" required="N"/>
    </message>
    <message name="InstrumentList" msgtype="y" msgcat="app" direction="in" section="InstrumentList" doc="the ticks and lot sizes of symbols.">
      <field name="InstrumentReqID" required="Y"/>
      <group name="NoRelatedSym" required="Y" entry="Instrument">
        <field name="Symbol" required="Y"/>
        <field name="Currency" required="Y"/>
        <field name="MinTradeVol" required="N"/>
        <field name="MaxTradeVol" required="N"/>
        <field name="MinQtyIncrement" required="N"/>
        <field name="MarketMinTradeVol" required="N"/>
        <field name="MarketMaxTradeVol" required="N"/>
        <field name="MarketMinQtyIncrement" required="N"/>
        <field name="MinPriceIncrement" required="N"/>
        <field name="StartPriceRange" required="N"/>
        <field name="EndPriceRange" required="N"/>
      </group>
    </message>
    <message name="MarketDataRequest" msgtype="V" msgcat="app" direction="out" section="MarketDataRequest" doc="starts or stops a stream of trades, best prices or depth.">
      <field name="MDReqID" required="Y"/>
      <field name="SubscriptionRequestType" required="Y"/>
      <field name="MarketDepth" required="N"/>
      <field name="AggregatedBook" required="N"/>
      <group name="NoRelatedSym" required="N" entry="WantedInstrument" max="1000">
        <field name="Symbol" required="Y"/>
      </group>
      <group name="NoMDEntryTypes" required="N">
        <field name="MDEntryType" required="Y"/>
      </group>
    </message>
    <message name="MarketDataRequestReject" msgtype="Y" msgcat="app" direction="in" section="MarketDataRequestReject" doc="a subscription failed.">
      <field name="MDReqID" required="Y"/>
      <field name="MDReqRejReason" required="N"/>
      <field name="ErrorCode" required="N"/>
      <field name="Text" required="N"/>
    </message>
    <message name="MarketDataSnapshot" msgtype="W" msgcat="app" direction="in" section="MarketDataSnapshot" doc="the book as it stands when a subscription starts.">
      <field name="MDReqID" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="LastBookUpdateID" required="N"/>
      <group name="NoMDEntries" required="Y" entry="Level">
        <field name="MDEntryType" required="Y"/>
        <field name="MDEntryPx" required="Y"/>
        <field name="MDEntrySize" required="Y"/>
      </group>
    </message>
    <message name="MarketDataIncrementalRefresh" msgtype="X" msgcat="app" direction="in" section="MarketDataIncrementalRefresh" doc="trades, or changes to the book. An entry without a symbol has that of the one before.">
      <field name="MDReqID" required="Y"/>
      <field name="LastFragment" required="N"/>
      <group name="NoMDEntries" required="Y" entry="Update">
        <field name="MDUpdateAction" required="Y"/>
        <field name="MDEntryPx" required="Y"/>
        <field name="MDEntrySize" required="N"/>
        <field name="MDEntryType" required="Y"/>
        <field name="Symbol" required="N"/>
        <field name="TransactTime" required="N"/>
        <field name="TradeID" required="N"/>
        <field name="AggressorSide" required="N"/>
        <field name="FirstBookUpdateID" required="N"/>
        <field name="LastBookUpdateID" required="N"/>
      </group>
    </message>
  </messages>
  <components>
    <component name="OrderTerms">
      <field name="OrderQty" required="N"/>
      <field name="OrdType" required="Y"/>
      <field name="ExecInst" required="N"/>
      <field name="Price" required="N"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="TimeInForce" required="N"/>
      <field name="MaxFloor" required="N"/>
      <field name="CashOrderQty" required="N"/>
      <field name="TargetStrategy" required="N"/>
      <field name="StrategyID" required="N"/>
      <field name="SelfTradePreventionMode" required="N"/>
      <component name="Peg" required="N"/>
      <component name="Trigger" required="N"/>
    </component>
    <component name="Peg">
      <field name="PegOffsetValue" required="N"/>
      <field name="PegPriceType" required="N"/>
      <field name="PegMoveType" required="N"/>
      <field name="PegOffsetType" required="N"/>
    </component>
    <component name="Trigger">
      <field name="TriggerType" required="N"/>
      <field name="TriggerAction" required="N"/>
      <field name="TriggerPrice" required="N"/>
      <field name="TriggerPriceType" required="N"/>
      <field name="TriggerPriceDirection" required="N"/>
      <field name="TriggerTrailingDeltaBips" required="N"/>
    </component>
  </components>
  <fields>
    <field number="8" name="BeginString" type="STRING" doc="the FIX version."/>
    <field number="9" name="BodyLength" type="LENGTH" doc="the number of bytes between this field and CheckSum."/>
    <field number="10" name="CheckSum" type="STRING" doc="the sum of all earlier bytes modulo 256."/>
    <field number="11" name="ClOrdID" type="STRING" maxlength="36" doc="your id for this order or request."/>
    <field number="14" name="CumQty" type="QTY" doc="how much of the base asset the order has traded."/>
    <field number="15" name="Currency" type="STRING" doc="the quote asset."/>
    <field number="17" name="ExecID" type="STRING" doc="the exchange's id for this report; a rejection has none."/>
    <field number="18" name="ExecInst" type="CHAR" doc="makes a limit order a maker only.">
      <value enum="6" description="POST_ONLY" doc="Rejected if it would trade on entry."/>
    </field>
    <field number="31" name="LastPx" type="PRICE" doc="the price of this fill."/>
    <field number="32" name="LastQty" type="QTY" doc="the size of this fill, or 0."/>
    <field number="34" name="MsgSeqNum" type="SEQNUM" doc="this message's sequence number."/>
    <field number="35" name="MsgType" type="STRING" doc="the kind of message."/>
    <field number="37" name="OrderID" type="INT" min="0" max="9223372036854775807" doc="the exchange's id for the order, unique only within its symbol."/>
    <field number="38" name="OrderQty" type="QTY" doc="the order's size in the base asset."/>
    <field number="39" name="OrdStatus" type="CHAR" doc="the order's state.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIALLY_FILLED"/>
      <value enum="2" description="FILLED"/>
      <value enum="4" description="CANCELLED"/>
      <value enum="6" description="PENDING_CANCEL"/>
      <value enum="8" description="REJECTED"/>
      <value enum="A" description="PENDING_NEW" doc="An order of a list that waits for another."/>
      <value enum="C" description="EXPIRED"/>
    </field>
    <field number="40" name="OrdType" type="CHAR" doc="how the order is priced. A take-profit order is a stop with the other direction.">
      <value enum="1" description="MARKET"/>
      <value enum="2" description="LIMIT"/>
      <value enum="3" description="STOP"/>
      <value enum="4" description="STOP_LIMIT"/>
      <value enum="P" description="PEGGED"/>
    </field>
    <field number="41" name="OrigClOrdID" type="STRING" maxlength="36" doc="the ClOrdID of the order to change."/>
    <field number="44" name="Price" type="PRICE" doc="the limit."/>
    <field number="45" name="RefSeqNum" type="INT" doc="the sequence number of the rejected message."/>
    <field number="49" name="SenderCompID" type="STRING" maxlength="8" doc="who sends the message."/>
    <field number="52" name="SendingTime" type="UTCTIMESTAMP" doc="when the message was sent."/>
    <field number="54" name="Side" type="CHAR" doc="buy or sell.">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL"/>
    </field>
    <field number="55" name="Symbol" type="STRING" doc="the trading pair, such as BTCUSDT."/>
    <field number="56" name="TargetCompID" type="STRING" maxlength="8" doc="who the message is for."/>
    <field number="58" name="Text" type="STRING" doc="the reason, in words."/>
    <field number="59" name="TimeInForce" type="CHAR" doc="how long the order lives.">
      <value enum="1" description="GTC" doc="Until cancelled."/>
      <value enum="3" description="IOC" doc="What does not trade at once expires."/>
      <value enum="4" description="FOK" doc="All at once, or nothing."/>
    </field>
    <field number="60" name="TransactTime" type="UTCTIMESTAMP" doc="when it happened."/>
    <field number="66" name="ListID" type="STRING" doc="the exchange's id for an order list."/>
    <field number="70" name="AllocID" type="INT" doc="the exchange's id for an allocation."/>
    <field number="73" name="NoOrders" type="NUMINGROUP" doc="the orders of the list."/>
    <field number="95" name="RawDataLength" type="LENGTH" doc="the length of the signature."/>
    <field number="96" name="RawData" type="DATA" doc="the Ed25519 signature, in base64."/>
    <field number="98" name="EncryptMethod" type="INT" doc="always none.">
      <value enum="0" description="NONE"/>
    </field>
    <field number="103" name="OrdRejReason" type="INT" doc="see error_code.">
      <value enum="99" description="OTHER"/>
    </field>
    <field number="108" name="HeartBtInt" type="INT" min="5" max="60" doc="seconds of silence before a Heartbeat."/>
    <field number="111" name="MaxFloor" type="QTY" doc="an iceberg's visible size."/>
    <field number="112" name="TestReqID" type="STRING" doc="the text that the answering Heartbeat repeats."/>
    <field number="136" name="NoMiscFees" type="NUMINGROUP" attribute="Fees" entry="Fee" doc="the fees of this fill."/>
    <field number="137" name="MiscFeeAmt" type="QTY" doc="the amount of the fee."/>
    <field number="138" name="MiscFeeCurr" type="STRING" doc="the asset in which the fee is paid."/>
    <field number="139" name="MiscFeeType" type="INT" doc="always the exchange's own.">
      <value enum="4" description="EXCHANGE_FEES"/>
    </field>
    <field number="141" name="ResetSeqNumFlag" type="BOOLEAN" values="Y" doc="every session starts again from 1."/>
    <field number="146" name="NoRelatedSym" type="NUMINGROUP" attribute="Instruments" doc="the symbols."/>
    <field number="148" name="Headline" type="STRING" doc="the notice."/>
    <field number="150" name="ExecType" type="CHAR" doc="what this report announces.">
      <value enum="0" description="NEW"/>
      <value enum="4" description="CANCELLED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="8" description="REJECTED"/>
      <value enum="C" description="EXPIRED"/>
      <value enum="F" description="TRADE"/>
    </field>
    <field number="151" name="LeavesQty" type="QTY" doc="how much is still open."/>
    <field number="152" name="CashOrderQty" type="QTY" doc="a market order's size in the quote asset."/>
    <field number="211" name="PegOffsetValue" type="FLOAT" doc="how far from its peg the order is placed."/>
    <field number="262" name="MDReqID" type="STRING" maxlength="36" doc="your id for the subscription."/>
    <field number="263" name="SubscriptionRequestType" type="CHAR" doc="whether to start or to stop.">
      <value enum="1" description="SUBSCRIBE"/>
      <value enum="2" description="UNSUBSCRIBE"/>
    </field>
    <field number="264" name="MarketDepth" type="INT" min="1" max="5000" doc="1 for the best bid and offer; more for depth, with that many levels in the snapshot."/>
    <field number="266" name="AggregatedBook" type="BOOLEAN" values="Y" doc="the book has one entry for each side and price."/>
    <field number="267" name="NoMDEntryTypes" type="NUMINGROUP" attribute="EntryTypes" entry="WantedEntryType" doc="bids and offers, or trades."/>
    <field number="268" name="NoMDEntries" type="NUMINGROUP" attribute="Entries" doc="the price levels or trades."/>
    <field number="269" name="MDEntryType" type="CHAR" doc="what the entry is.">
      <value enum="0" description="BID"/>
      <value enum="1" description="OFFER"/>
      <value enum="2" description="TRADE"/>
    </field>
    <field number="270" name="MDEntryPx" type="PRICE" doc="the price."/>
    <field number="271" name="MDEntrySize" type="QTY" doc="the quantity."/>
    <field number="279" name="MDUpdateAction" type="CHAR" doc="what has become of the entry. On the book ticker, a change replaces the best quote.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="CHANGE"/>
      <value enum="2" description="DELETE"/>
    </field>
    <field number="281" name="MDReqRejReason" type="CHAR" doc="why the subscription failed.">
      <value enum="1" description="DUPLICATE_MD_REQ_ID"/>
      <value enum="2" description="TOO_MANY_SUBSCRIPTIONS"/>
    </field>
    <field number="320" name="InstrumentReqID" type="STRING" doc="your id for the request."/>
    <field number="371" name="RefTagID" type="INT" doc="the tag at fault."/>
    <field number="372" name="RefMsgType" type="STRING" doc="the type of the rejected message."/>
    <field number="373" name="SessionRejectReason" type="INT" doc="what was wrong.">
      <value enum="0" description="INVALID_TAG_NUMBER"/>
      <value enum="1" description="REQUIRED_TAG_MISSING"/>
      <value enum="2" description="TAG_NOT_IN_MESSAGE"/>
      <value enum="3" description="UNDEFINED_TAG"/>
      <value enum="5" description="VALUE_INCORRECT"/>
      <value enum="6" description="INCORRECT_DATA_FORMAT"/>
      <value enum="8" description="SIGNATURE_PROBLEM"/>
      <value enum="10" description="SENDING_TIME_PROBLEM"/>
      <value enum="12" description="XML_VALIDATION_ERROR"/>
      <value enum="13" description="TAG_REPEATED"/>
      <value enum="14" description="TAG_OUT_OF_ORDER"/>
      <value enum="15" description="GROUP_OUT_OF_ORDER"/>
      <value enum="16" description="INCORRECT_GROUP_COUNT"/>
      <value enum="99" description="OTHER"/>
    </field>
    <field number="429" name="ListStatusType" type="INT" doc="what this report announces.">
      <value enum="2" description="RESPONSE"/>
      <value enum="4" description="EXEC_STARTED"/>
      <value enum="5" description="ALL_DONE"/>
      <value enum="100" description="UPDATED"/>
    </field>
    <field number="431" name="ListOrderStatus" type="INT" doc="the list's state.">
      <value enum="3" description="EXECUTING"/>
      <value enum="6" description="ALL_DONE"/>
      <value enum="7" description="REJECT"/>
    </field>
    <field number="434" name="CxlRejResponseTo" type="CHAR" doc="always a cancel.">
      <value enum="1" description="CANCEL"/>
    </field>
    <field number="530" name="MassCancelRequestType" type="CHAR" doc="always one symbol.">
      <value enum="1" description="SYMBOL"/>
    </field>
    <field number="531" name="MassCancelResponse" type="CHAR" doc="what was cancelled.">
      <value enum="0" description="REJECTED"/>
      <value enum="1" description="SYMBOL"/>
    </field>
    <field number="532" name="MassCancelRejectReason" type="INT" doc="see error_code.">
      <value enum="99" description="OTHER"/>
    </field>
    <field number="533" name="TotalAffectedOrders" type="INT" doc="how many orders were cancelled."/>
    <field number="553" name="Username" type="STRING" doc="the API key."/>
    <field number="559" name="InstrumentListRequestType" type="INT" doc="one symbol or all.">
      <value enum="0" description="SINGLE_INSTRUMENT"/>
      <value enum="4" description="ALL_INSTRUMENTS"/>
    </field>
    <field number="562" name="MinTradeVol" type="QTY" doc="the smallest quantity."/>
    <field number="574" name="MatchType" type="INT" doc="how an allocation came about.">
      <value enum="1" description="ONE_PARTY_TRADE_REPORT"/>
      <value enum="4" description="AUTO_MATCH"/>
    </field>
    <field number="636" name="WorkingIndicator" type="BOOLEAN" doc="whether the order is in the book."/>
    <field number="835" name="PegMoveType" type="CHAR" doc="a peg is always fixed when the order is placed.">
      <value enum="1" description="FIXED"/>
    </field>
    <field number="836" name="PegOffsetType" type="CHAR" doc="the unit of peg_offset_value.">
      <value enum="3" description="PRICE_TIER"/>
    </field>
    <field number="839" name="PeggedPrice" type="PRICE" doc="the price that the peg has given."/>
    <field number="847" name="TargetStrategy" type="INT" min="1000000" max="9223372036854775807" doc="your own number for a kind of strategy."/>
    <field number="893" name="LastFragment" type="BOOLEAN" doc="no longer sent, since an update is never split."/>
    <field number="969" name="MinPriceIncrement" type="PRICE" doc="the tick."/>
    <field number="1003" name="TradeID" type="STRING" doc="the exchange's id for the trade."/>
    <field number="1057" name="AggressorIndicator" type="BOOLEAN" doc="whether this side took liquidity."/>
    <field number="1094" name="PegPriceType" type="CHAR" doc="the price that the order is pegged to.">
      <value enum="4" description="MARKET_PEG" doc="The best price on the other side."/>
      <value enum="5" description="PRIMARY_PEG" doc="The best price on the order's own side."/>
    </field>
    <field number="1100" name="TriggerType" type="CHAR" doc="always a price movement.">
      <value enum="4" description="PRICE_MOVEMENT"/>
    </field>
    <field number="1101" name="TriggerAction" type="CHAR" doc="always to activate the order.">
      <value enum="1" description="ACTIVATE"/>
    </field>
    <field number="1102" name="TriggerPrice" type="PRICE" doc="the price at which a stop is activated."/>
    <field number="1107" name="TriggerPriceType" type="CHAR" doc="always the last trade.">
      <value enum="2" description="LAST_TRADE"/>
    </field>
    <field number="1109" name="TriggerPriceDirection" type="CHAR" doc="which way the price must go. Up makes a buy a stop loss, and a sell a take profit.">
      <value enum="D" description="DOWN"/>
      <value enum="U" description="UP"/>
    </field>
    <field number="1140" name="MaxTradeVol" type="QTY" doc="the largest quantity."/>
    <field number="1385" name="ContingencyType" type="INT" doc="how the orders of a list depend on each other.">
      <value enum="1" description="ONE_CANCELS_THE_OTHER"/>
      <value enum="2" description="ONE_TRIGGERS_THE_OTHER"/>
    </field>
    <field number="1386" name="ListRejectReason" type="INT" doc="see error_code.">
      <value enum="99" description="OTHER"/>
    </field>
    <field number="2446" name="AggressorSide" type="CHAR" doc="the side that took liquidity.">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL"/>
    </field>
    <field number="2551" name="StartPriceRange" type="PRICE" doc="the lowest price."/>
    <field number="2552" name="EndPriceRange" type="PRICE" doc="the highest price."/>
    <field number="6136" name="ReqID" type="STRING" doc="your id for the query."/>
    <field number="7940" name="StrategyID" type="INT" min="-9223372036854775808" max="9223372036854775807" doc="your own number for a strategy."/>
    <field number="9406" name="DropCopyFlag" type="BOOLEAN" doc="set on a drop-copy session."/>
    <field number="25000" name="RecvWindow" type="FLOAT" min="0" max="60000" decimals="3" doc="for how many milliseconds after its SendingTime the request may be acted on."/>
    <field number="25001" name="SelfTradePreventionMode" type="CHAR" doc="what happens if the order would trade with one of your own.">
      <value enum="1" description="NONE"/>
      <value enum="2" description="EXPIRE_TAKER"/>
      <value enum="3" description="EXPIRE_MAKER"/>
      <value enum="4" description="EXPIRE_BOTH"/>
      <value enum="5" description="DECREMENT"/>
      <value enum="6" description="TRANSFER"/>
    </field>
    <field number="25002" name="CancelRestrictions" type="INT" doc="cancels the order only if it is in this state.">
      <value enum="1" description="ONLY_NEW"/>
      <value enum="2" description="ONLY_PARTIALLY_FILLED"/>
    </field>
    <field number="25003" name="NoLimitIndicators" type="NUMINGROUP" attribute="Limits" entry="Limit" doc="each limit, and how much of it is used."/>
    <field number="25004" name="LimitType" type="CHAR" doc="what is counted.">
      <value enum="1" description="ORDER_LIMIT"/>
      <value enum="2" description="MESSAGE_LIMIT"/>
      <value enum="3" description="SUBSCRIPTION_LIMIT"/>
    </field>
    <field number="25005" name="LimitCount" type="INT" doc="how much is used."/>
    <field number="25006" name="LimitMax" type="INT" doc="how much is allowed."/>
    <field number="25007" name="LimitResetInterval" type="INT" doc="after how many units the count starts again."/>
    <field number="25008" name="LimitResetIntervalResolution" type="CHAR" doc="the unit of that interval.">
      <value enum="s" description="SECOND"/>
      <value enum="m" description="MINUTE"/>
      <value enum="h" description="HOUR"/>
      <value enum="d" description="DAY"/>
    </field>
    <field number="25009" name="TriggerTrailingDeltaBips" type="INT" min="1" max="9223372036854775807" doc="makes a stop trail the price by this many basis points."/>
    <field number="25010" name="NoListTriggeringInstructions" type="NUMINGROUP" attribute="Instructions" entry="ListInstruction" doc="what other orders of the list do to this one."/>
    <field number="25011" name="ListTriggerType" type="CHAR" doc="what must happen to the other order.">
      <value enum="1" description="ACTIVATED"/>
      <value enum="2" description="PARTIALLY_FILLED"/>
      <value enum="3" description="FILLED"/>
    </field>
    <field number="25012" name="ListTriggerTriggerIndex" type="INT" min="0" doc="the place of the other order in the list, from 0."/>
    <field number="25013" name="ListTriggerAction" type="CHAR" doc="what then happens to this order.">
      <value enum="1" description="RELEASE"/>
      <value enum="2" description="CANCEL"/>
    </field>
    <field number="25014" name="ClListID" type="STRING" maxlength="36" doc="your id for the order list."/>
    <field number="25015" name="OrigClListID" type="STRING" maxlength="36" doc="the ClListID of the list to cancel."/>
    <field number="25016" name="ErrorCode" type="INT" doc="the error's number in Binance's list."/>
    <field number="25017" name="CumQuoteQty" type="QTY" doc="how much of the quote asset the order has traded."/>
    <field number="25018" name="OrderCreationTime" type="UTCTIMESTAMP" doc="when the order was made."/>
    <field number="25021" name="WorkingFloor" type="INT" doc="where an order that may be routed is working: 1 the exchange, 2 a broker, 3 the smart router."/>
    <field number="25022" name="TrailingTime" type="UTCTIMESTAMP" doc="when a trailing stop began to trail."/>
    <field number="25023" name="WorkingTime" type="UTCTIMESTAMP" doc="when the order entered the book."/>
    <field number="25024" name="PreventedMatchID" type="INT" doc="the id of a self-trade that was prevented."/>
    <field number="25025" name="PreventedExecutionPrice" type="PRICE" doc="the price at which the self-trade would have been."/>
    <field number="25026" name="PreventedExecutionQty" type="QTY" doc="the size that the self-trade would have had."/>
    <field number="25027" name="TradeGroupID" type="INT" doc="the group of accounts that may not trade with each other."/>
    <field number="25028" name="CounterSymbol" type="STRING" doc="the symbol of the other order of the self-trade."/>
    <field number="25029" name="CounterOrderID" type="INT" doc="the OrderID of the other order of the self-trade."/>
    <field number="25030" name="PreventedQty" type="QTY" doc="how much of the order has expired to prevent self-trades."/>
    <field number="25031" name="LastPreventedQty" type="QTY" doc="how much has just expired to prevent one."/>
    <field number="25032" name="SOR" type="BOOLEAN" doc="whether smart order routing is used."/>
    <field number="25033" name="OrderCancelRequestAndNewOrderSingleMode" type="INT" attribute="Mode" doc="whether the new order is placed if the cancel fails.">
      <value enum="1" description="STOP_ON_FAILURE"/>
      <value enum="2" description="ALLOW_FAILURE"/>
    </field>
    <field number="25034" name="CancelClOrdID" type="STRING" maxlength="36" doc="your id for the cancel."/>
    <field number="25035" name="MessageHandling" type="INT" doc="whether requests may overtake each other on their way to the matching engine.">
      <value enum="1" description="UNORDERED"/>
      <value enum="2" description="SEQUENTIAL"/>
    </field>
    <field number="25036" name="ResponseMode" type="INT" doc="whether the session gets all of the account's reports, or only its own answers.">
      <value enum="1" description="EVERYTHING"/>
      <value enum="2" description="ONLY_ACKS"/>
    </field>
    <field number="25037" name="UUID" type="STRING" doc="names the server that has the session."/>
    <field number="25038" name="OrderRateLimitExceededMode" type="INT" doc="whether the cancel goes ahead if the new order is over the rate limit.">
      <value enum="1" description="DO_NOTHING"/>
      <value enum="2" description="CANCEL_ONLY"/>
    </field>
    <field number="25039" name="MinQtyIncrement" type="QTY" doc="the step of quantities."/>
    <field number="25040" name="MarketMinTradeVol" type="QTY" doc="the smallest quantity of a market order."/>
    <field number="25041" name="MarketMaxTradeVol" type="QTY" doc="the largest quantity of a market order."/>
    <field number="25042" name="MarketMinQtyIncrement" type="QTY" doc="the step of a market order's quantity."/>
    <field number="25043" name="FirstBookUpdateID" type="INT" doc="the first book update that this covers; if absent, that of the entry before."/>
    <field number="25044" name="LastBookUpdateID" type="INT" doc="the last book update that this covers; if absent, that of the entry before."/>
    <field number="25045" name="ExecutionReportType" type="INT" doc="how much a report holds. Orders can be tracked only with FULL.">
      <value enum="1" description="FULL"/>
      <value enum="2" description="MINI"/>
    </field>
    <field number="25046" name="OPO" type="BOOLEAN" doc="the pending orders sell what the working order has bought, and have no quantity."/>
    <field number="25050" name="SBESchemaID" type="INT" doc="asks for binary answers, which fixsdk cannot read."/>
    <field number="25051" name="SBESchemaVersion" type="INT" doc="the version of that binary schema."/>
    <field number="25056" name="ExpiryReason" type="INT" doc="why the order has expired.">
      <value enum="1" description="REJECTED"/>
      <value enum="2" description="EXCHANGE_CANCELED"/>
      <value enum="3" description="OCO_TRIGGER"/>
      <value enum="4" description="OTO_PHASE_ONE_EXPIRED"/>
      <value enum="5" description="UNFILLED_IOC_QUANTITY_EXPIRED"/>
      <value enum="6" description="UNFILLED_FOK_ORDER_EXPIRED"/>
      <value enum="7" description="INSUFFICIENT_LIQUIDITY"/>
      <value enum="8" description="EXECUTION_RULE_PRICE_RANGE_EXCEEDED"/>
    </field>
  </fields>
</fix>
